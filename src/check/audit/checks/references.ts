import { basename, dirname, join } from "node:path";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { replaceString } from "../../../edit/edit-values.js";
import { joinPointer } from "../../../json/pointer.js";
import { isObject, keysOf } from "../../../json/value.js";
import { generatedPathsOf } from "../../../register/block.js";
import { decodeUriPart, resolveUri, splitFragment } from "../../../schema/link/uri.js";
import { isFile } from "../../../source/read-file.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject, WrittenSchema } from "../subject.js";

interface Source {
  /** Of the source file beside the generated one. */
  name: string;
  /** False for a file that only has the look of one that was generated under an earlier name. */
  isCertain: boolean;
}

function localSource(path: string, { register, block: referrer }: Subject): Source | undefined {
  const block = register.blockAt(path);
  if (!block?.schemaPath || block.schemaPath === path) return undefined;
  if (dirname(block.schemaPath) !== block.dir || dirname(path) !== block.dir) return undefined;
  const isCertain = Object.values(generatedPathsOf(block)).includes(path);
  const isLikely = block !== referrer && path.endsWith("Schema.json");
  return isCertain || isLikely ? { name: basename(block.schemaPath), isCertain } : undefined;
}

/** What a generated file was made from, if the URL is that of one. */
function sourceOf(url: string, subject: Subject): Source | undefined {
  const path = subject.register.store.pathOf(url);
  if (url.startsWith("file:")) return path === undefined ? undefined : localSource(path, subject);
  const [folder, name = ""] = url.split("/").slice(-2).map(decodeUriPart);
  const hasGeneratedName = ["resolved", folder, `${folder}Structured`].some((stem) => name === `${stem}Schema.json`);
  const hasSource = path === undefined ? url.includes("/_sources/") : isFile(join(dirname(path), "schema.yaml"));
  return hasGeneratedName && hasSource ? { name: "schema.yaml", isCertain: true } : undefined;
}

export function* checkReferences(subject: Subject): Iterable<AuditFinding> {
  for (const { document, pointer, value } of subject.written) {
    if (typeof value.$ref !== "string" || !value.$ref.includes(".json")) continue;
    const [address, fragment] = splitFragment(value.$ref);
    const url = resolveUri(address, document.url);
    const source = url && sourceOf(url, subject);
    if (!source) continue;
    const right = address.replace(/[^/]*$/, source.name) + value.$ref.slice(address.length);
    // Only the plain copy has the pointers of its source.
    const isSafe = source.isCertain && (fragment === "" || !/(\bresolved|Structured)Schema\.json$/.test(address));
    const refPointer = joinPointer(pointer, "$ref");
    const message = `"${value.$ref}" ${source.isCertain ? "is" : "looks like"} a generated file; refer to its source`;
    yield finding("ref-to-generated", message, {
      ...document.place(refPointer, "value"),
      hint: `write "${right}"`,
      fix: isSafe ? () => replaceString(document, refPointer, right) : undefined,
    });
  }
}

/** The pointer and each one above it. */
function lineOf(pointer: string): string[] {
  return [pointer, ...[...pointer.matchAll(/\//g)].map(({ index }) => pointer.slice(0, index))];
}

function definitionsIn(schemas: WrittenSchema[]): { name: string; pointer: string }[] {
  return schemas.flatMap(({ pointer, value }) =>
    ["$defs", "definitions"].flatMap((keyword) => {
      const entries = value[keyword];
      if (!isObject(entries)) return [];
      // Which dynamic anchor a reference means is decided by whoever uses the schema.
      const names = keysOf(entries).filter((name) => !JSON.stringify(entries[name]).includes('"$dynamicAnchor"'));
      return names.map((name) => ({ name, pointer: joinPointer(pointer, keyword, name) }));
    }),
  );
}

/** A definition that only unused ones refer to, itself included, is unused too. */
function* unusedIn(document: ParsedDocument, { survey, written }: Subject): Iterable<AuditFinding> {
  const definitions = definitionsIn(written.filter((it) => it.document === document));
  const referredToFrom = new Map(definitions.map(({ pointer }): [string, string[]] => [pointer, []]));
  const around = (pointer: string): string[] => lineOf(pointer).filter((it) => referredToFrom.has(it));
  const used = new Set<string>();
  for (const { pointer, from } of survey.referencesTo(document)) {
    const [holder] = from === undefined ? [] : around(from).sort((a, b) => b.length - a.length);
    if (holder !== undefined) referredToFrom.get(holder)?.push(...around(pointer));
    else for (const target of around(pointer)) used.add(target);
  }
  for (const pointer of used) for (const target of referredToFrom.get(pointer) ?? []) used.add(target);

  const mentioned = new Set([...referredToFrom.values()].flat());
  for (const { name, pointer } of definitions.filter((it) => !used.has(it.pointer))) {
    const who = mentioned.has(pointer) ? "only unused definitions refer" : "nothing in this register refers";
    const hint = 'remove it, or set "isTypeLibrary": true in bblock.json if other registers use it';
    yield finding("unused-definition", `${who} to the definition "${name}"`, { ...document.place(pointer), hint });
  }
}

export function* checkDefinitions(subject: Subject): Iterable<AuditFinding> {
  for (const document of subject.isLibrary ? [] : subject.schemaDocuments) yield* unusedIn(document, subject);
}
