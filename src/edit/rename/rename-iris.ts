import { basename } from "node:path";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { meaningsByObject } from "../../model/document-meanings.js";
import { ContextLoader } from "../../register/context-loader.js";
import { examplesOf } from "../../register/examples/index.js";
import { aroundOf, writtenFileOf } from "../../schema/link/loader.js";
import { isRelative } from "../../schema/link/uri.js";
import { commentsOf } from "./comments.js";
import { type JsonSetting, JsonWalk } from "./in-json.js";
import { renameInProse, withPrefixesOf } from "./in-prose.js";
import { renameInTurtle } from "./in-turtle.js";
import type { IriRenaming } from "./iri-renaming.js";
import { contextMapsOf, JsonScope } from "./json-scope.js";
import type { Language, Passage } from "./passage.js";
import { Respeller, VOCAB } from "./respeller.js";
import { documentsIn, IN_PROGRAM, languageOf, type SourceFile, type Sweep, stepLanguageOf } from "./sweep.js";

const LISTING = /^(examples|tests|semantic-uplift|transforms)\.ya?ml$/;
const SETTINGS = /^(bblock\.json|bblocks-config.*)$/;

/** The terms of every context in a value that have no IRI of their own. */
function collectImplicit(value: Json | undefined, found: Set<string>, isContext = false): void {
  if (Array.isArray(value)) for (const item of value) collectImplicit(item, found, isContext);
  for (const [key, inner] of isObject(value) ? entriesOf(value) : []) {
    if (isContext && isObject(inner) && !("@id" in inner || "@reverse" in inner)) found.add(key);
    if (typeof inner === "object") collectImplicit(inner, found, key === "@context");
  }
}

interface Reading {
  /** Whether a text that reads like Turtle is SPARQL. */
  isQuery: boolean;
  given?: Map<string, string>;
  meanings?: JsonSetting["meanings"];
}

class IriSweep {
  private readonly implicitTerms = new Set<string>();
  private readonly schemas = new Set<string | undefined>();
  /** As `path#pointer`: the references that lead into the register's own files, or out of them. */
  private readonly leadsHome = new Map<string, boolean>();
  /** Context files that are written without the `@context` around them. */
  private readonly bareContexts = new Set<Passage>();
  /** The prefixes that an example in Turtle need not declare, by its file, or by `path#pointer` of its code. */
  private readonly givenPrefixes = new Map<string, Map<string, string>>();

  constructor(
    private readonly sweep: Sweep,
    private readonly respeller: Respeller,
  ) {}

  async run(files: SourceFile[]): Promise<void> {
    const { sweep } = this;
    const { register } = sweep;
    for (const block of register.blocks) {
      this.schemas.add(block.schemaPath).add(block.openApi);
      for (const { from, to } of (await register.link(block)).references) {
        const pointer = from.pointer.slice(aroundOf(from.document)?.pointer.length);
        const target = to && writtenFileOf(to.document).path;
        this.schemas.add(target);
        if (to)
          this.leadsHome.set(
            `${writtenFileOf(from.document).path}#${pointer}`,
            to.document.url.startsWith("file:") && sweep.files.has(target ?? ""),
          );
      }
      for (const { source, listed, prefixes } of examplesOf(register, block).examples)
        this.givenPrefixes.set(
          source?.location ?? `${listed?.document.path}#${listed?.pointer}/code`,
          new Map(Object.entries(prefixes)),
        );
      for (const map of await contextMapsOf(sweep, block)) if (map.pointer === "") this.bareContexts.add(map.passage);
    }
    for (const { passage } of sweep.files.values())
      if (passage.text.includes("@vocab"))
        collectImplicit(passage.parsed?.value, this.implicitTerms, this.bareContexts.has(passage));
    const scopeOf = await JsonScope.ofBlocks(sweep);
    const loaders = [true, false].map((fetches) => new ContextLoader(register, fetches));
    for (const file of files) {
      for (const passage of documentsIn(file)) {
        const scope = scopeOf(passage, sweep.blockOf(file, passage));
        const isData =
          (file.isExample || file.isRecord) && passage.parsed && /"@context"\s*:\s*[["]/.test(passage.text);
        const loader = loaders[Number(file.isRecord)] as ContextLoader;
        const meanings = isData
          ? await meaningsByObject(passage.parsed as ParsedDocument, scope.meanings, loader)
          : undefined;
        const isQuery = /\.(rq|ru|sparql)$/i.test(file.path);
        this.text(file, passage, file.language, scope, { isQuery, given: this.givenPrefixes.get(file.path), meanings });
      }
    }
  }

  private text(
    file: SourceFile,
    passage: Passage,
    language: Language,
    scope: JsonScope,
    { isQuery, given, meanings }: Reading,
  ): void {
    const { respeller } = this;
    if (language === "turtle") renameInTurtle(respeller, passage, scope, isQuery, given);
    else if (passage.parse(language)) this.document(file, passage, language, scope, meanings);
    else if (language !== "program") renameInProse(respeller, passage, withPrefixesOf(passage, scope));
  }

  private document(
    file: SourceFile,
    passage: Passage,
    language: Language,
    scope: JsonScope,
    meanings?: JsonSetting["meanings"],
  ): void {
    const { respeller, implicitTerms } = this;
    const name = passage === file.passage && !file.isExample && !file.isRecord ? basename(file.path) : undefined;
    const isOwnTarget = (pointer: string, reference: string): boolean =>
      this.leadsHome.get(`${file.path}#${pointer}`) ?? (isRelative(reference) && reference.includes("#/"));
    const vocab = scope.namespaceOf(VOCAB) ?? null;
    const code = (item: JsonObject, pointer: string, outer: JsonScope): void =>
      this.code(file, item, pointer, outer.withVocab(vocab));
    const isOurFormat = name !== undefined && (LISTING.test(name) || SETTINGS.test(name));
    const walk = new JsonWalk(passage, {
      respeller,
      implicitTerms,
      isOwnTarget,
      meanings,
      code: isOurFormat ? code : undefined,
    });
    const { value } = passage.parsed as ParsedDocument;
    const isSchema = this.schemas.has(file.path) || /json-schema\.org/.test(String(member(value, "$schema")));
    if (this.bareContexts.has(passage)) walk.context("", scope.withContext(""));
    else if (isSchema && name !== undefined && !isOurFormat) walk.schema(value, "", scope, "value");
    else {
      // The keys of settings and their like are no terms, whatever the block's `@vocab` says.
      const isData = name === undefined || member(value, "@context") !== undefined;
      walk.data(value, "", isData ? scope : scope.withVocab(null), "value");
    }
    if (language === "yaml")
      for (const span of commentsOf(passage, /:/)) renameInProse(respeller, passage, scope, ...span);
  }

  /** The code of a snippet or of a step, as a text or as YAML has read it already. */
  private code(file: SourceFile, item: JsonObject, pointer: string, scope: JsonScope): void {
    const { respeller, implicitTerms } = this;
    if (typeof item.code !== "string") {
      new JsonWalk(file.passage, { respeller, implicitTerms, isOwnTarget: () => false }).data(
        item.code as Json,
        pointer,
        scope,
        "value",
      );
      return;
    }
    const passage = file.passage.stringAt(pointer);
    const language = item.type === undefined ? languageOf(String(item.language)) : stepLanguageOf(item.type);
    // An example is only shown in its language; a step is run.
    const read = language === "program" && item.type === undefined ? "prose" : language;
    if (read === "program")
      for (const { index, 0: text } of passage.text.matchAll(respeller.renaming.mention))
        passage.leave(IN_PROGRAM, index, index + text.length);
    const isQuery = /sparql/i.test(String(item.type ?? item.language));
    const given = this.givenPrefixes.get(`${file.path}#${pointer}`);
    for (const it of documentsIn({ passage, language: read }))
      this.text(file, it, read, scope.with(scope.meanings, [], it), { isQuery, given });
  }
}

/** Plans the edits that rename IRIs, in all of a sweep's files or in some. */
export async function renameIris(
  sweep: Sweep,
  renaming: IriRenaming,
  files = [...sweep.files.values()],
): Promise<Respeller> {
  const respeller = new Respeller(renaming);
  await new IriSweep(sweep, respeller).run(files);
  respeller.finish();
  return respeller;
}
