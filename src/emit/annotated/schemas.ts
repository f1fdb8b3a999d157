import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { annotateSchema } from "../../register/contexts/annotate.js";
import { annotatedFilesOf } from "../../register/contexts/annotated-files.js";
import { strayReferencesOf } from "../../register/open-api-block.js";
import type { Register } from "../../register/register.js";
import { copyWithReferences } from "../../schema/link/copy-schema.js";
import type { LinkedSchema, Reference } from "../../schema/link/linker.js";
import { ANNOTATED, pipelinePathOf } from "../published-layout.js";
import { asYaml } from "../yaml.js";
import {
  copyPathOf,
  referenceTo,
  type Syntax,
  staysAsWritten,
  type Target,
  targetOf,
  withPublished,
} from "./addresses.js";

/** Texts by their published paths. Each is made when it is asked for. */
export type Texts = Map<string, () => string>;

export const printed = (value: Json, syntax: Syntax): string =>
  syntax === "json" ? stringifyJson(value) : asYaml(value as JsonObject);

/** Plans the published form of schemas, in which every reference leads to a published file. */
export class PublishedSchemas {
  /** The files that blocks' schemas refer to, and that are no block's schema. They may name blocks too. */
  readonly copies: Texts = new Map();
  readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly register: Register,
    private readonly base: string | undefined,
  ) {}

  /** `schema.yaml` and `schema.json`, annotated with the block's own context. */
  async of(block: Block, linked: LinkedSchema): Promise<Texts> {
    const { register } = this;
    const { source, context } = await annotatedFilesOf(register).ofBlock(block);
    // A schema that is given by its address is copied, so that it can be annotated. A part of a file is only referred to.
    const isElsewhere = source && source.document !== linked.document && source.pointer === "";
    const schema = (isElsewhere && (await register.linkFile(source.document)).schema) || linked;
    const copy = await this.copier(schema);
    return new Map(
      (["yaml", "json"] as const).map((syntax) => {
        const path = pipelinePathOf(register, block, ANNOTATED, `schema.${syntax}`);
        const annotated = (value: Json): Json => (context ? annotateSchema(value, context).value : value);
        return [path, () => printed(annotated(copy(path, syntax)), syntax)];
      }),
    );
  }

  /** Plans a copy of the file behind a target, where it has one. */
  async need(document: ParsedDocument, target: Target): Promise<void> {
    const path = document.url.startsWith("file:") && document.path && copyPathOf(this.register, document.path);
    const given = target("yaml");
    if (!path || !("path" in given) || given.path !== path || this.copies.has(path)) return;
    this.copies.set(path, () => document.text);
    const { schema } = await this.register.linkFile(document);
    if (!schema) return;
    const copy = await this.copier(schema);
    const syntax = /\.json(ld)?$/i.test(path) ? "json" : "yaml";
    this.copies.set(path, () => printed(copy(path, syntax), syntax));
  }

  private async copier(schema: LinkedSchema): Promise<(path: string, syntax: Syntax) => Json> {
    const texts = new Map<Reference, (path: string, syntax: Syntax) => string>();
    for (const reference of schema.references) {
      const { from, to, text } = reference;
      if (from.document !== schema.document || !to || staysAsWritten(reference)) continue;
      const isOwn = to.document === schema.document;
      const target = isOwn ? () => ({ url: "" }) : await targetOf(this.register, to.document, text);
      if (target) {
        if (!isOwn) await this.need(to.document, target);
        texts.set(
          reference,
          (path, syntax) => referenceTo(target(syntax), isOwn ? { text: "", to } : reference, path, this.base) || "#",
        );
      } else texts.set(reference, this.unpublished(reference));
    }
    const stray = await strayReferencesOf(this.register, schema);
    this.diagnostics.push(...stray.diagnostics);
    return (path, syntax) => {
      const copy = copyWithReferences(schema, (reference) => texts.get(reference)?.(path, syntax) ?? reference.text);
      return withPublished(this.register, copy, stray.references, { path, base: this.base, syntax });
    };
  }

  /** As with `imports`, a file beside the register is taken to be published beside it too. */
  private unpublished(reference: Reference): (path: string) => string {
    const { from, to, text } = reference;
    const message = `"${text}" leads to a file that is hidden or outside the register, so importers may not find it`;
    this.diagnostics.push(warning("not-published", message, from.document.place(from.pointer, "value")));
    const way = this.register.store.nameOf(to?.document.path as string);
    return (path) => referenceTo({ path: way }, reference, path, this.base);
  }
}
