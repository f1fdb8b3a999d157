// A key in schemas, and in the texts that lead into them: pointers, a form's layout, and the settings' paths.
import { join } from "node:path";
import { warning } from "../../diagnostics/diagnostic.js";
import { escapeToken, joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, member } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { type Example, examplesOf } from "../../register/examples/index.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import type { Origin, SchemaNode } from "../../schema/node.js";
import { reachable } from "../../schema/walk.js";
import { declarationsAlong } from "./key-in-data.js";
import { type KeySites, siteOf, writtenAt } from "./key-sites.js";
import type { Passage } from "./passage.js";
import { pathSettingsOf } from "./path-settings.js";
import { tellsApart } from "./patterns.js";
import type { Sweep } from "./sweep.js";

type RenameData = (passage: Passage, pointer: string, schema: SchemaNode, block: Block) => void;

export class KeyInSchemas {
  constructor(
    private readonly sweep: Sweep,
    private readonly renaming: {
      from: string;
      to: string;
      schemaOf(example: Example): Promise<SchemaNode | undefined>;
    },
    private readonly sites: KeySites,
    private readonly data: RenameData,
  ) {}

  private open(path: string | undefined): Passage | undefined {
    const file = this.sweep.files.get(path ?? "");
    return file?.passage.parse(file.language) && file.passage;
  }

  private written(origin: Origin): { passage: Passage; pointer: string; value: Json | undefined } | undefined {
    const at = writtenAt(origin);
    const passage = this.open(at?.path);
    return at && passage && { passage, pointer: at.pointer, value: valueAt(passage.parsed?.value, at.pointer) };
  }

  /** Each string in a schema's own keywords that is the key. */
  private mentionsIn({ origin }: SchemaNode): Passage[] {
    const { from } = this.renaming;
    const { passage, pointer = "", value } = this.written(origin) ?? {};
    if (!passage) return [];
    const strings = (at: string): string[] => {
      const found = valueAt(value, at);
      return Array.isArray(found)
        ? found.flatMap((_, index) => strings(joinPointer(at, index)))
        : found === from
          ? [at]
          : [];
    };
    const maps = ["properties", "dependentSchemas", "dependentRequired", "dependencies"];
    const lists = maps
      .slice(2)
      .flatMap((it) => Object.keys(member(value, it) ?? {}).map((key) => joinPointer("", it, key)));
    // A label may be the same word, but a list is one of keys.
    const hints = Object.entries(member(value, "x-ui") ?? {}).flatMap(([name, it]) =>
      Array.isArray(it) ? joinPointer("/x-ui", name) : [],
    );
    return [
      ...maps.flatMap((it) =>
        member(member(value, it), from) === undefined ? [] : passage.stringAt(joinPointer(pointer, it, from), "key"),
      ),
      ...["/required", "/discriminator/propertyName", "/propertyNames/enum", "/propertyNames/const", ...lists, ...hints]
        .flatMap(strings)
        .map((at) => passage.stringAt(pointer + at)),
    ];
  }

  private putStep(passage: Passage, step: RegExpMatchArray, start: number): void {
    const token = escapeToken(this.renaming.to);
    const at = start + (step.index as number);
    passage.replace(
      /%/.test(step[0]) || /[#%]/.test(token) ? encodeURIComponent(token) : token,
      at + 1,
      at + step[0].length,
    );
  }

  /** The steps of a reference's fragment, which are the last ones of its target's pointer. */
  private pointer(passage: Passage, target: Origin): void {
    const at = writtenAt(target);
    const start = passage.text.indexOf("#/");
    if (!at || start < 0) return;
    const tokens = splitPointer(at.pointer);
    const steps = [...passage.text.slice(start).matchAll(/\/[^/]*/g)];
    for (const [index, step] of steps.entries()) {
      const depth = tokens.length - steps.length + index;
      const holder = `${at.path}#${joinPointer("", ...tokens.slice(0, Math.max(depth - 1, 0)))}`;
      const isKey =
        tokens[depth] === this.renaming.from &&
        /^(properties|dependentSchemas|dependencies)$/.test(tokens[depth - 1] ?? "");
      if (isKey && this.sites.renamed.has(holder)) this.putStep(passage, step, start);
    }
  }

  /** For each key of a path from a schema's root, whether it is the one that is renamed. */
  private along(root: SchemaNode, keys: readonly string[]): boolean[] {
    const isRenamed = (node: SchemaNode): boolean => this.sites.renamed.has(siteOf(node));
    return declarationsAlong(root, keys).map(
      (nodes, index) => keys[index] === this.renaming.from && nodes.some(isRenamed),
    );
  }

  /** The scopes of a hand-made form layout. Those in a control's `detail` start where the control's ends. */
  private layout(passage: Passage, value: Json | undefined, pointer: string, root: SchemaNode, outer: string[]): void {
    const scope = member(value, "scope");
    const steps = typeof scope === "string" ? [...scope.matchAll(/(?<=\/properties)\/[^/]*/g)] : [];
    const keys = [...outer, ...steps.map(([step]) => splitPointer(decodeUriPart(step))[0] ?? "")];
    const hits = this.along(root, keys).slice(outer.length);
    for (const [index, step] of steps.entries())
      if (hits[index]) this.putStep(passage.stringAt(`${pointer}/scope`), step, 0);
    for (const [key, inner] of Array.isArray(value) || isObject(value) ? Object.entries(value) : [])
      if (typeof inner === "object")
        this.layout(passage, inner as Json, joinPointer(pointer, key), root, key === "options" ? keys : outer);
  }

  private async block(block: Block, seen: Set<string>): Promise<SchemaNode | undefined> {
    const { register } = this.sweep;
    const { from, to } = this.renaming;
    const { schema, references } = await register.link(block);
    for (const reference of references) {
      const holder = reference.text.includes("#/") ? this.written(reference.from) : undefined;
      if (reference.to && typeof holder?.value === "string")
        this.pointer(holder.passage.stringAt(holder.pointer), reference.to);
    }
    for (const example of examplesOf(register, block).examples) {
      const target = example.schemaRef && (await this.renaming.schemaOf(example))?.ref;
      const listing = target && this.open(example.listed?.document.path);
      if (target && listing) this.pointer(listing.stringAt(`${example.listed?.pointer}/schema-ref`), target.origin);
    }
    if (!schema) return undefined;
    for (const node of reachable([schema.root, ...schema.definitions.values()])) {
      const at = seen.has(siteOf(node)) ? undefined : this.written(node.origin);
      seen.add(siteOf(node));
      if (!at) continue;
      for (const keyword of ["default", "const", "example", "enum", "examples"].filter(
        (it) => typeof member(at.value, it) === "object",
      )) {
        const pointer = joinPointer(at.pointer, keyword);
        const items = /^(enum|examples)$/.test(keyword) ? Object.keys(member(at.value, keyword) ?? {}) : undefined;
        for (const it of items?.map((index) => joinPointer(pointer, index)) ?? [pointer])
          this.data(at.passage, it, node, block);
      }
      const patterns = this.sites.renamed.has(siteOf(node)) ? node.members("patternProperties").keys() : [];
      for (const pattern of patterns)
        if (tellsApart(pattern, from, to))
          at.passage.stringAt(joinPointer(at.pointer, "patternProperties", pattern), "key").leave("in a pattern");
    }
    const metadata = this.open(block.metadataDocument?.path);
    if (Object.hasOwn(block.metadata, from)) metadata?.stringAt(joinPointer("", from), "key").settle();
    const layout = this.open(join(block.dir, "uischema.json"));
    if (layout) this.layout(layout, layout.parsed?.value, "", schema.root, []);
    return schema.root;
  }

  /** @param users the block, and those that use it */
  async rename(users: Set<Block>): Promise<void> {
    const { sweep, sites } = this;
    const { from, to } = this.renaming;
    for (const node of sites.renamed.values()) for (const it of this.mentionsIn(node)) it.replace(to);
    for (const node of sites.doubtful)
      for (const it of this.mentionsIn(node))
        it.leave("this is about the block's key in one branch, and about another's in the next");
    for (const node of sites.others.keys()) for (const it of this.mentionsIn(node)) it.settle();
    const seen = new Set<string>();
    const roots: SchemaNode[] = [];
    for (const block of users) roots.push(...[(await this.block(block, seen)) ?? []].flat());

    for (const { name, keys, steps } of pathSettingsOf(sweep)) {
      const hits = roots.map((root) => this.along(root, keys));
      const indexes = [...keys.keys()].filter((index) => hits.some((it) => it[index]));
      for (const index of indexes) steps?.[index]?.(to);
      if (steps || indexes.length === 0) continue;
      const hint = `set it to ${keys.map((key, index) => (indexes.includes(index) ? to : key)).join("/")}`;
      sweep.diagnostics.push(
        warning("not-renamed", `kit.${name} has "${from}" by default`, { file: sweep.register.config?.file, hint }),
      );
    }
  }
}
