// The texts that name a block which moves, or that lead out of it.
import { basename, dirname, resolve } from "node:path";
import { joinPointer } from "../../json/pointer.js";
import { isObject, type Json } from "../../json/value.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { encodePath, isInside, relativePath } from "../../source/paths.js";
import { isFile, isFolder } from "../../source/read-file.js";
import { isUrl } from "../../source/store.js";
import type { BlockMove } from "./block-move.js";
import { commentsOf } from "./comments.js";
import { anyOf, wordPattern } from "./mentions.js";
import type { Passage } from "./passage.js";
import { documentsIn, EDITOR_SETTINGS, type SourceFile, type Sweep } from "./sweep.js";

/** Their values lead to files, whether those exist or not. */
const REFERENCE_KEYS = /^(\$ref|\$dynamicRef|\$schema|@context|@import|x-jsonld-context|x-bblocks-ref)$/;
const LISTING_KEYS =
  /^(ref|schema-ref|shacl-closure|schema|ldContext|shacl(Shapes|Rules|Closures)|ontology|openAPIDocument|rdfData)$/;
const IDENTIFIER_KEYS =
  /^\/(dependsOn|(isP|p)rofileOf|extends|extensionPoints|seeAlso|superseded\w*|predecessor|successor)(\/|$)/;
const PATH_OR_IDENTIFIER = /(?:[a-z][a-z\d+.-]*:\/\/(?:[\w.-]+:\d+)?)?[\p{L}\p{N}_.%@~+/-]+/giu;

const climbsOf = (path: string): number => /^(\.\.(\/|$))*/.exec(path)?.[0].split("..").length ?? 1;

class References {
  private readonly identifiers = new Map<string, string>();
  /** The old spellings that were changed, with the new ones. */
  readonly spellings = new Map<string, string>();

  /** @param addresses under which the register's root is published, each with a slash at its end */
  constructor(
    private readonly sweep: Sweep,
    private readonly move: BlockMove,
    private readonly addresses: string[],
    private readonly outputPathOf: (path: string) => string,
  ) {
    for (const [{ identifier, longIdentifier }, now] of move.blocks) {
      if (longIdentifier) this.identifiers.set(longIdentifier, now.longIdentifier ?? now.identifier);
      this.identifiers.set(identifier, now.identifier);
    }
  }

  private pathOf(path: string): string {
    return this.outputPathOf(this.move.pathOf(path));
  }

  /** A relative path afterwards. One that climbs higher than it has to does so again, so that renaming back restores it. */
  private relative(written: string, folder: string, newFolder: string): string {
    const target = resolve(folder, written);
    const newTarget = this.pathOf(target);
    if (resolve(newFolder, written) === newTarget) return written;
    const [lead = ""] = /^\.\//.exec(written) ?? [];
    const excess = climbsOf(written.slice(lead.length)) - climbsOf(relativePath(folder, target));
    const climbs = climbsOf(relativePath(newFolder, newTarget)) - 1;
    let [top, path] = [newFolder, ""];
    for (
      let step = 0;
      step < climbs || (step < climbs + excess && isInside(this.sweep.register.root, dirname(top)));
      step++
    )
      [top, path] = [dirname(top), `${path}../`];
    const whole = (lead + path + relativePath(top, newTarget)).replace(/\/$/, "") || ".";
    return written.endsWith("/") ? `${whole}/` : whole;
  }

  /** Undefined for a text that is no reference. One that need not change is given back. */
  private respelt(text: string, { path: file, isRecord }: SourceFile, isReference: boolean): string | undefined {
    const { root, sourcesDir } = this.sweep.register;
    const [, scheme = "", name = "", slash = ""] = /^(bblocks:\/\/)?(.*?)(\/?)$/s.exec(text) ?? [];
    const identifier = scheme || name.includes(".") ? this.identifiers.get(decodeUriPart(name)) : undefined;
    if (identifier) return scheme + (name.includes("%") ? encodeURI(identifier) : identifier) + slash;

    const address = this.addresses.find((it) => text.startsWith(it)) ?? "";
    if (!address && (isUrl(text) || text.startsWith("/"))) return undefined;
    const written = decodeUriPart(text.slice(address.length)).replaceAll("\\", "/");
    const exists = (folder: string): boolean => {
      const path = resolve(folder, written);
      // A single word may be meant as a word.
      return isFile(path)
        ? /[./]/.test(written)
        : written.includes("/") && /\p{L}|\.\./u.test(written) && isFolder(path);
    };
    const beside = dirname(file);
    const folder = address ? root : isReference ? beside : [beside, root, sourcesDir].find(exists);
    if (folder === undefined || written === "" || (isRecord && !address && !isReference)) return undefined;
    const now = this.relative(
      written,
      folder,
      folder === beside && !address ? dirname(this.move.pathOf(file)) : folder,
    );
    if (now === written) return text;
    const mustEncode = text.includes("%") || (now.includes(" ") && !written.includes(" "));
    const spelt = mustEncode ? encodePath(now) : now;
    return address + (text.includes("\\") ? spelt.replaceAll("/", "\\") : spelt);
  }

  private put(passage: Passage, now: string | undefined, start: number, end: number): boolean {
    const text = passage.text.slice(start, end);
    if (now !== undefined && now !== text) {
      this.spellings.set(text, now);
      passage.replace(now, start, end);
    }
    return now !== undefined;
  }

  private prose(passage: Passage, file: SourceFile, start = 0, end = passage.text.length): void {
    for (const { 0: found, index } of passage.text.slice(start, end).matchAll(PATH_OR_IDENTIFIER)) {
      // A full stop ends the sentence.
      const text = found.replace(/(?<=[^./])\.+$/, "");
      if (/[./]/.test(text))
        this.put(passage, this.respelt(text, file, false), start + index, start + index + text.length);
    }
  }

  private string(passage: Passage, pointer: string, key: string, file: SourceFile): void {
    const { text } = passage;
    const name = file.isExample ? "" : basename(file.path);
    if (name.startsWith("bblocks-config") && pointer.startsWith("/kit/term-codes/")) {
      const [block, now] = [...this.move.blocks].find(([it]) => [it.name, it.path, it.identifier].includes(text)) ?? [];
      const field = (["name", "path", "identifier"] as const).find((it) => block?.[it] === text);
      if (field && this.put(passage, now?.[field], 0, text.length)) return;
    }
    if (
      name === "bblock.json" &&
      IDENTIFIER_KEYS.test(pointer) &&
      this.put(passage, this.identifiers.get(text), 0, text.length)
    )
      return;
    const isListing = /^(bblock\.json|(examples|tests|semantic-uplift|transforms)\.ya?ml)$/.test(name);
    const address = text.replace(/#.*/s, "");
    if (REFERENCE_KEYS.test(key) || (isListing && LISTING_KEYS.test(key))) {
      // `"$schema": "metaschema.yaml"` and its like lead nowhere, and never did.
      const isDangling =
        !/^\.\.[\\/]/.test(address) &&
        !isUrl(address) &&
        !isFile(resolve(dirname(file.path), decodeUriPart(address))) &&
        !this.leadsIn(address, file);
      if (!isDangling && address !== "") this.put(passage, this.respelt(address, file, true), 0, address.length);
    } else this.prose(passage, file);
  }

  /** Whether a path leads into the folder that moves, as to a generated file that is not there yet. */
  private leadsIn(address: string, { path }: SourceFile): boolean {
    return (
      isInside(this.move.from, resolve(dirname(path), address)) &&
      (!isInside(this.move.from, path) || address.endsWith("Schema.json"))
    );
  }

  private value(value: Json, pointer: string, key: string, passage: Passage, file: SourceFile): void {
    if (typeof value === "string") this.string(passage.stringAt(pointer), pointer, key, file);
    for (const [index, item] of Array.isArray(value) ? value.entries() : [])
      this.value(item, joinPointer(pointer, index), key, passage, file);
    for (const [name, inner] of isObject(value) ? Object.entries(value) : []) {
      const at = joinPointer(pointer, name);
      if (pointer === "/extensionPoints/extensions" || /[./]/.test(name))
        this.string(passage.stringAt(at, "key"), at, "", file);
      else if (name === basename(this.move.from) && !pointer.endsWith("/$defs")) passage.stringAt(at, "key").settle();
      this.value(inner, at, name, passage, file);
    }
  }

  /** An editor's settings name files from the root, by paths and patterns that need not match any yet. */
  private editorSettings(passage: Passage): void {
    const { root } = this.sweep.register;
    for (const { 1: lead = "", 2: path = "", index } of passage.text.matchAll(/"(!?\.?\/)([^"\\\n]+)"/g)) {
      const start = index + 1 + lead.length;
      const now = relativePath(root, this.pathOf(resolve(root, path))) + (path.endsWith("/") ? "/" : "");
      if (this.pathOf(resolve(root, path)) !== resolve(root, path)) this.put(passage, now, start, start + path.length);
    }
  }

  rename(file: SourceFile): void {
    if (this.sweep.register.store.nameOf(file.path) === EDITOR_SETTINGS) this.editorSettings(file.passage);
    const { language } = file;
    for (const passage of language === "program" ? [] : documentsIn(file)) {
      const document = passage.parse(language);
      if (document) this.value(document.value, "", "", passage, file);
      const texts = !document
        ? [[0, passage.text.length] as const]
        : language === "yaml"
          ? commentsOf(passage, /[./]/)
          : [];
      for (const span of texts) this.prose(passage, file, ...span);
    }
  }
}

/**
 * Plans the edits that go with a move.
 * @param outputPathOf gives the place of a generated file afterwards
 */
export function renameBlock(
  sweep: Sweep,
  move: BlockMove,
  addresses: string[],
  outputPathOf: (path: string) => string,
): { spellings: Map<string, string>; mention: RegExp } {
  const references = new References(sweep, move, addresses, outputPathOf);
  for (const file of sweep.files.values()) references.rename(file);
  const [name, path] = [basename(move.from), relativePath(sweep.register.sourcesDir, move.from)];
  // `$defs` are often called after the block that they refer to. A plain word would be found at each sentence's start.
  const isCompound = /.\p{Lu}/u.test(name);
  const names =
    name === basename(move.to)
      ? [path, path.replaceAll("/", ".")]
      : [name, ...(isCompound ? [name.replace(/^./, (it) => it.toUpperCase())] : [])];
  return { spellings: references.spellings, mention: anyOf(names.map(wordPattern)) };
}
