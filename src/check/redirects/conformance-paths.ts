import { type Diagnostic, isError, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { Place } from "../../diagnostics/place.js";
import { requiredUris } from "../../register/conformance.js";
import type { Register } from "../../register/register.js";
import { fromBytes, unescapeBytes } from "./bytes.js";
import type { Htaccess } from "./htaccess.js";
import { fill, isHole, templatesOf } from "./pattern-templates.js";

/** The web addresses that the register's blocks require, each with a place that spells it. */
export async function conformanceUrisOf(register: Register, diagnostics: Diagnostic[]): Promise<Map<string, Place>> {
  const results = await Promise.all(register.blocks.map((block) => register.link(block)));
  const uris = new Map<string, Place>();
  for (const { uri, alternatives, node, pointer } of results.flatMap(({ schema }) =>
    schema ? requiredUris(register, schema.root) : [],
  )) {
    for (const address of [uri, ...alternatives].filter((it) => /^https?:/.test(it) && URL.canParse(it))) {
      if (!uris.has(address)) uris.set(address, node.origin.document.place(pointer, "value"));
    }
  }
  const broken = results.filter((result) => result.diagnostics.some(isError));
  if (broken.length > 0) {
    const message = `${count(broken.length, "block")} cannot be read in full, so conformance URIs may be missing`;
    const hint = "`bblocks build --check` names the faults, and caches remote files, which this command never fetches";
    diagnostics.push(warning("redirect-unchecked", message, { hint }));
  }
  return uris;
}

/** The path of an address under a folder's address, decoded; undefined if it lies elsewhere. */
export function pathUnder(folder: string, address: string): string | undefined {
  const [home, url] = [new URL(folder), new URL(address)];
  if (home.host !== url.host || !url.pathname.startsWith(home.pathname)) return undefined;
  return fromBytes(unescapeBytes(url.pathname.slice(home.pathname.length)));
}

function foldersAbove(address: string): string[] {
  const { origin, pathname } = new URL(address);
  return [...pathname.matchAll(/\/(?!$)/g)].map(({ index }) => origin + pathname.slice(0, index + 1));
}

/**
 * The folder above the conformance URIs that the rules seem to be written for: the one under which the patterns spell
 * out most of the URIs' text.
 * @param name what the folder is likely to be called, which settles a tie
 */
export function inferHome({ rules }: Htaccess, uris: string[], name: string): string | undefined {
  const patterns = rules.flatMap(({ pattern, negated }) => {
    if (!pattern || negated) return [];
    const fixedTexts = templatesOf(pattern).map((template) =>
      fill(
        template.filter((piece) => !isHole(piece)),
        0,
      ),
    );
    return { regex: pattern.regex, weight: Math.max(0, ...fixedTexts.map(({ length }) => length)) };
  });
  const fitOf = (path: string | undefined): number => {
    const matching = path === undefined ? [] : patterns.filter(({ regex }) => regex.exec(path)?.index === 0);
    return Math.max(0, ...matching.map(({ weight }) => weight));
  };
  const scored = [...new Set(uris.flatMap(foldersAbove))].map((folder) => {
    const fit = uris.reduce((sum, uri) => sum + fitOf(pathUnder(folder, uri)), 0);
    return { folder, score: fit + (folder.endsWith(`/${name}/`) ? 0.5 : 0) };
  });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.folder;
}
