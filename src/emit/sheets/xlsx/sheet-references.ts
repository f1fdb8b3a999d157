import { escapeRegExp } from "../../../source/escape.js";
import { escapeXml } from "./xml.js";

/** A sheet's name as a link or a formula has it. */
export const quotedName = (name: string): string => `'${name.replaceAll("'", "''")}'`;

/** Where XML text names a sheet: before the "!" of a formula, the "." of LibreOffice's links, or as a pivot's source. */
export function referencesTo(name: string): RegExp {
  const inner = escapeRegExp(escapeXml(name)).replaceAll("'", "(?:'|&apos;)+");
  const before = "(?:'|&apos;)";
  const end = "(?=!|\\.\\$?[A-Z]+\\$?\\d)";
  return new RegExp(
    `${before}${inner}${before}${end}|(?<![\\p{L}\\p{N}_.])${inner}${end}|(?<= sheet=")${inner}(?=")`,
    "giu",
  );
}
