import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BblocksError, type Diagnostic, error, info } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { applyEdits, type Edit } from "../../edit/edit.js";
import { append } from "../../edit/edit-values.js";
import { flowJson, indentAt, lineBreakOf } from "../../edit/layout.js";
import { joinPointer } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type JsonObject, keysOf, member, stringsOf } from "../../json/value.js";
import { packagePath } from "../../source/package-path.js";
import { parseDocument } from "../../source/parse.js";
import { slugOf } from "./register-files.js";

export const PACKAGE = "bblocks-kit";
const SCRIPTS = { build: "build", check: "build --check", test: "examples", audit: "audit" };
const DEPENDENCY_LISTS = ["dependencies", "devDependencies", "optionalDependencies"];

/** Sections of package.json, each with the entries that it should have. */
export type Wanted = Record<string, Record<string, string>>;

/**
 * The git or tarball URL from which npm installed this package, if anybody else could install it from there too.
 * A version number will not do: it would fetch whatever somebody publishes under this name.
 */
export function installedFrom(modules: string = dirname(packagePath())): string | undefined {
  try {
    const { packages } = JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8"));
    const { resolved } = packages[`node_modules/${PACKAGE}`];
    const { protocol, username, password, search } = new URL(resolved);
    const hasSecret = password !== "" || search !== "" || (username !== "" && protocol !== "git+ssh:");
    return /^(git\+ssh|git\+https|https):$/.test(protocol) && !hasSecret ? resolved : undefined;
  } catch {
    return undefined;
  }
}

/** Where a package.json takes this package from. */
export function listedSource(manifest: ParsedDocument | undefined): string | undefined {
  return DEPENDENCY_LISTS.flatMap((list) => stringsOf(member(member(manifest?.value, list), PACKAGE)))[0];
}

export function dependsOnKit(manifest: ParsedDocument | undefined): boolean {
  return member(manifest?.value, "name") === PACKAGE || listedSource(manifest) !== undefined;
}

/** @param command "bblocks", with the options that every call needs */
export function wantedEntries(command: string, dependency: string | undefined): Wanted {
  const scripts = Object.fromEntries(Object.entries(SCRIPTS).map(([name, rest]) => [name, `${command} ${rest}`]));
  return dependency === undefined ? { scripts } : { scripts, devDependencies: { [PACKAGE]: dependency } };
}

export function newManifest(root: string, wanted: Wanted): string {
  return stringifyJson({ name: slugOf(root), private: true, ...wanted });
}

function refusal(document: ParsedDocument, pointer: string, message: string): BblocksError {
  return new BblocksError(error("edit-refused", message, document.place(pointer, "value")));
}

/** Adds members to an object. An empty one has no layout to copy, so it gets that of the file. */
function addMembers(document: ParsedDocument, pointer: string, present: JsonObject, members: JsonObject): string {
  const { text } = document;
  const span = document.span(pointer);
  let edit: Edit | undefined;
  if (span && keysOf(present).length === 0) {
    const layout = { before: lineBreakOf(text) + indentAt(text, span.start), padding: "" };
    edit = { document, ...span, text: flowJson(members, { ...layout, step: /^[ \t]+/m.exec(text)?.[0] ?? "  " }) };
  } else edit = append(document, pointer, members);
  if (!edit) throw refusal(document, pointer, "entries cannot be added here without changing other text");
  return applyEdits(text, [edit]);
}

/** The edit that adds the missing entries and changes no other byte, and a note for each script that differs. */
export function completeManifest(original: ParsedDocument, wanted: Wanted): { edits: Edit[]; notes: Diagnostic[] } {
  let document = original;
  const notes: Diagnostic[] = [];
  for (const [section, entries] of Object.entries(wanted)) {
    const { value } = document;
    if (!isObject(value)) throw refusal(original, "", "package.json should hold an object");
    const present = member(value, section);
    const pointer = joinPointer("", section);
    if (present !== undefined && !isObject(present))
      throw refusal(original, pointer, `"${section}" should be an object`);
    const missing = Object.entries(entries).filter(([name]) => member(present, name) === undefined);
    for (const [name, command] of Object.entries(entries)) {
      const theirs = member(present, name);
      if (theirs === undefined || /\bbblocks /.test(String(theirs))) continue;
      const details = { file: original.file, hint: `ours would be "${command}"` };
      notes.push(info("left-as-is", `the script "${name}" does something else, and stays`, details));
    }
    if (missing.length === 0) continue;
    const members = Object.fromEntries(missing);
    const text = present
      ? addMembers(document, pointer, present, members)
      : addMembers(document, "", value, { [section]: members });
    document = parseDocument({ url: original.url, file: original.file, text });
  }
  const whole = { document: original, start: 0, end: original.text.length, text: document.text };
  return { edits: document === original ? [] : [whole], notes };
}
