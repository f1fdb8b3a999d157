import type { ParsedDocument } from "../../diagnostics/place.js";
import { splitPointer } from "../../json/pointer.js";
import { KEYWORDS } from "../keywords.js";
import type { LinkedSchema } from "../link/linker.js";
import { decodeUriPart } from "../link/uri.js";
import type { Origin, SchemaNode } from "../node.js";

export interface NamingOptions {
  /** Names that are settled already. */
  fixed?: ReadonlyMap<SchemaNode, string>;
  /** What to call the entry's own root, where its folder's name is an accident. */
  entryName?: string;
  /** Also names a type by its key under a holder that is no keyword, such as `$definitions`. Generated files keep theirs. */
  isForReading?: boolean;
}

const CONTAINERS = new Set(["$defs", "definitions"]);

/** A file's folders and its stem; a block's `schema.yaml` goes by its folder. */
function segmentsOf({ url }: ParsedDocument): string[] {
  const segments = url.replace(/\?.*/, "").split("/").slice(2).filter(Boolean).map(decodeUriPart);
  return [...segments.slice(0, -1), (segments.at(-1) ?? "").replace(/\.(ya?ml|json)$/i, "")];
}

function fileName(document: ParsedDocument, schema: LinkedSchema, entryName?: string): string {
  const [folder, stem = "schema"] = [undefined, ...segmentsOf(document)].slice(-2);
  if (stem !== "schema" || folder === undefined) return stem;
  const isAtOrAboveEntry = schema.document.url.startsWith(document.url.replace(/[^/]*$/, ""));
  if (entryName === undefined || !isAtOrAboveEntry) return folder;
  return document === schema.document ? entryName : stem;
}

function definitionKey(pointer: string): string | undefined {
  const [container = "", key] = splitPointer(pointer).slice(-2);
  return CONTAINERS.has(container) ? key : undefined;
}

function keyUnderUnknown(pointer: string): string | undefined {
  const tokens = splitPointer(pointer);
  return tokens.some((token) => KEYWORDS.has(token) || /^\d+$/.test(token)) ? undefined : tokens.at(-1);
}

function lastProperty(pointer: string): string | undefined {
  const tokens = splitPointer(pointer);
  const at = tokens.findLastIndex((token, index) => token === "properties" && index < tokens.length - 1);
  return at < 0 ? undefined : tokens[at + 1]?.replace(/^.*[:/#@](?=.)/, "");
}

/** Gives types readable names that depend on the sources alone: not on the folder, the run or the order of use. */
export class TypeNamer {
  /** The `$defs` keys that stand for a whole file, by that file. */
  private readonly aliases = new Map<ParsedDocument, Set<string>>();

  constructor(
    private readonly schema: LinkedSchema,
    private readonly options: NamingOptions = {},
  ) {
    for (const { from, to } of schema.references) {
      const key = to?.pointer === "" ? definitionKey(from.pointer.replace(/\/[^/]*$/, "")) : undefined;
      if (to && key !== undefined) this.aliases.set(to.document, (this.aliases.get(to.document) ?? new Set()).add(key));
    }
  }

  /** The name that a node would have if no other wanted it. */
  preferredName(node: SchemaNode): string {
    const { pointer } = node.origin;
    const base =
      pointer === "" || this.keyAt(pointer) !== undefined
        ? undefined
        : node.mergedTypes.findLast((type) => !type.isAlias);
    const name = base
      ? [this.nameAt(base.origin), lastProperty(pointer) ?? "extended"].join("_")
      : this.nameAt(node.origin);
    return name.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "_") || "_";
  }

  private keyAt(pointer: string): string | undefined {
    return definitionKey(pointer) ?? (this.options.isForReading ? keyUnderUnknown(pointer) : undefined);
  }

  private nameAt({ document, pointer }: Origin): string {
    if (pointer !== "")
      return this.keyAt(pointer) ?? lastProperty(pointer) ?? splitPointer(pointer).slice(-2).join("_");
    const own = fileName(document, this.schema, this.options.entryName);
    const aliases = [...(this.aliases.get(document) ?? [])].sort();
    return (
      aliases.find((key) => key.toLowerCase() === own.toLowerCase()) ?? (aliases.length === 1 ? aliases[0] : own) ?? own
    );
  }

  /** A different name for each node. Those that clash are told apart by the path of their file. */
  nameAll(nodes: readonly SchemaNode[]): Map<SchemaNode, string> {
    const names = new Map(this.options.fixed);
    // A reference that was left unresolved must not come to mean one of ours.
    const dangling = this.schema.references.flatMap(({ to, text }) =>
      to ? [] : (definitionKey(decodeUriPart(text)) ?? []),
    );
    const taken = new Set([...names.values(), ...dangling]);
    const rivals = new Map<string, SchemaNode[]>();
    for (const node of nodes) {
      const name = names.get(node) ?? this.preferredName(node);
      rivals.set(name, [...(rivals.get(name) ?? []), node]);
    }
    for (const [name, group] of [...rivals].sort(([, a], [, b]) => a.length - b.length)) {
      const prefixes = this.prefixes(
        group.map(({ origin }) => origin.document),
        name,
      );
      for (const node of group) {
        if (names.has(node)) continue;
        const wanted = [...(prefixes.get(node.origin.document) ?? []), name]
          .join("_")
          .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "_");
        let unique = wanted;
        for (let serial = 2; taken.has(unique); serial++) unique = `${wanted}_${serial}`;
        taken.add(unique);
        names.set(node, unique);
      }
    }
    return names;
  }

  /** The shortest ends of the files' paths that differ. Folders that all the local ones share never show. */
  private prefixes(all: ParsedDocument[], name: string): Map<ParsedDocument, string[]> {
    const documents = [...new Set(all)];
    if (documents.length < 2) return new Map();
    const local = documents.filter(({ url }) => url.startsWith("file:")).map(segmentsOf);
    let shared = 0;
    while (local.every((path) => shared < path.length - 1 && path[shared] === local[0]?.[shared]) && local.length > 0)
      shared++;
    const paths = documents.map((document) => {
      const path = segmentsOf(document).slice(document.url.startsWith("file:") ? shared : 0);
      if (path.at(-1) === "schema") path.pop();
      return path.at(-1)?.toLowerCase() === name.toLowerCase() ? path.slice(0, -1) : path;
    });
    const longest = Math.max(...paths.map((path) => path.length));
    let length = 1;
    while (length < longest && new Set(paths.map((path) => path.slice(-length).join("/"))).size < paths.length)
      length++;
    return new Map(documents.map((document, index) => [document, paths[index]?.slice(-length) ?? []]));
  }
}
