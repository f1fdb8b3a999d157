/** Adds to a JSON file with comments, as VS Code writes them. It only inserts, so every byte of the file stays. */
import type { Node, ParseError } from "jsonc-parser";
import type { TextDocument } from "../diagnostics/place.js";
import { entriesOf, isObject, type Json, jsonEqual, member } from "../json/value.js";
import { jsonc } from "../source/parse-json.js";
import { applyEdits, type Edit, lineStartAt, type TextEdit } from "./edit.js";
import { flowJson, indentAt, lineBreakOf } from "./layout.js";

function treeOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const tree = jsonc().parseTree(text, errors, { allowTrailingComma: true });
  return errors.length === 0 ? tree : undefined;
}

const withoutComments = (text: string): string => jsonc().stripComments(text).trim();
const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

/** Puts members at the end of an object or a list, after any comment there. */
function appended(text: string, container: Node, members: [key: string | undefined, value: Json][]): TextEdit[] {
  if (members.length === 0) return [];
  const [closing, last] = [container.offset + container.length - 1, container.children?.at(-1)];
  const [lineBreak, step] = [lineBreakOf(text), /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  "];
  const outer = indentAt(text, container.offset);
  const before =
    lineBreak +
    (last && lineStartAt(text, last.offset) > container.offset ? indentAt(text, last.offset) : outer + step);
  const lines = members.map(([key, value]) => {
    const name = key === undefined ? "" : `${JSON.stringify(key)}: `;
    return before + name + flowJson(value, { before, step, padding: "" });
  });
  const at = text.slice(0, closing).trimEnd().length;
  const end = /[\r\n]/.test(text.slice(at, closing)) ? "" : lineBreak + outer;
  const afterLast = last ? last.offset + last.length : at;
  const needsComma = last !== undefined && withoutComments(text.slice(afterLast, closing)) === "";
  const added = lines.join(",") + end;
  if (needsComma && afterLast < at) return [insertion(afterLast, ","), insertion(at, added)];
  return [insertion(at, (needsComma ? "," : "") + added)];
}

/** The insertions. Undefined where the file has a text or the like in the place of a wanted object or list. */
function missingIn(text: string, node: Node, wanted: Json, identity: string[]): TextEdit[] | undefined {
  const isList = Array.isArray(wanted);
  // A value that the user has chosen stays.
  if (!isList && !isObject(wanted)) return [];
  if (node.type !== (isList ? "array" : "object")) return undefined;
  const children = node.children ?? [];
  const values = children.map((child) => jsonc().getNodeValue(isList ? child : (child.children?.[0] as Node)) as Json);
  const isSame = (a: Json, b: Json): boolean =>
    jsonEqual(a, b) || (isObject(a) && identity.some((key) => key in a && a[key] === member(b, key)));
  const [edits, absent]: [TextEdit[], [string | undefined, Json][]] = [[], []];
  for (const [key, value] of isList ? wanted.map((item) => [undefined, item] as const) : entriesOf(wanted)) {
    const child = children[values.findLastIndex((it) => isSame(key ?? value, it))];
    if (!child) absent.push([key, value]);
    const inner = child && missingIn(text, isList ? child : (child.children?.[1] as Node), value, identity);
    if (child && !inner) return undefined;
    edits.push(...(inner ?? []));
  }
  return [...edits, ...appended(text, node, absent)];
}

/**
 * The edits that give a file the members and items that it lacks. Undefined where they cannot be added.
 * @param identity the keys by which two objects in a list are known to be the same entry
 */
export function mergeJsonc(document: TextDocument, wanted: Json, identity: string[]): Edit[] | undefined {
  const editsOf = (text: string): TextEdit[] | undefined => {
    const tree = treeOf(text);
    if (tree) return missingIn(text, tree, wanted, identity);
    if (withoutComments(text) !== "") return undefined;
    const lineBreak = lineBreakOf(text);
    const json = flowJson(wanted, { before: lineBreak, step: "  ", padding: "" });
    return [insertion(text.length, (/[^\r\n]$/.test(text) ? lineBreak : "") + json + lineBreak)];
  };
  const edits = editsOf(document.text);
  const isComplete = edits && editsOf(applyEdits(document.text, edits))?.length === 0;
  return isComplete ? edits.map((edit) => ({ ...edit, document })) : undefined;
}
