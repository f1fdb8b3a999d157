// Frames records for the profiles of a register.
import { cached } from "../cache.js";
import { type Diagnostic, diagnosticsOf, error, isError, usageError } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { entriesOf, isObject, type Json, member } from "../json/value.js";
import { isAbsoluteIri } from "../rdf/jsonld/iri.js";
import { type Block, hasSchema } from "../register/block.js";
import { requiredUris } from "../register/conformance.js";
import { contextOf } from "../register/context.js";
import { examplesOf, readExample } from "../register/examples/index.js";
import { RecordContextLoader } from "../register/record-context-loader.js";
import type { Register } from "../register/register.js";
import type { SchemaNode } from "../schema/node.js";
import { parseDocument } from "../source/parse.js";
import { KeyPath } from "./frame/declarations.js";
import { type FramedRecord, type Framing, frameRecords } from "./frame/frame-records.js";
import { schemaOrgOf } from "./frame/namespaces.js";
import type { GraphInput } from "./frame/syntax.js";
import { Target } from "./frame/target.js";
import { demandedAddresses } from "./frame/vocabulary.js";

export interface RecordFrameOptions {
  /** What a relative `@id` is relative to. Without it, such an `@id` stays relative. */
  baseUri?: string;
  /** Fetch a `@context` that a record names. Otherwise it is read from the map or the cache only. */
  fetchContexts?: boolean;
  termcodeFallback?: boolean;
  /** Convert a graph that has schema.org's other namespace. */
  fix?: boolean;
}

/** The profiles that a document has to fit, its own first; or why it has none. */
export type ChooseProfiles = (document: ParsedDocument) => { blocks: Block[]; refusal?: Diagnostic };

const MAX_TARGETS = 200;

function prefixesIn(context: Json | undefined): [string, string][] {
  const terms = [context].flat().filter(isObject).flatMap(entriesOf);
  return terms.filter((it): it is [string, string] => typeof it[1] === "string" && /[:/#]$/.test(it[1]));
}

export class RecordFramer {
  private readonly loader: RecordContextLoader;
  private readonly targets = new Map<string, Promise<Target | undefined>>();
  private framing!: Framing;

  private constructor(
    private readonly register: Register,
    private readonly checker: SchemaChecker,
    private readonly options: RecordFrameOptions,
  ) {
    this.loader = new RecordContextLoader(register, options.fetchContexts === true);
  }

  /** @param profiles the block of all records, or how to find each one's */
  static async open(
    register: Register,
    checker: SchemaChecker,
    profiles: Block | ChooseProfiles,
    options: RecordFrameOptions,
  ): Promise<RecordFramer> {
    const { baseUri, fix, termcodeFallback } = options;
    if (baseUri !== undefined && (!isAbsoluteIri(baseUri) || /\s/.test(baseUri)))
      throw usageError(`--base-uri should be an absolute IRI, not "${baseUri}"`);
    const framer = new RecordFramer(register, checker, options);
    const { conformsToPath, termCodePath } = register.settings;
    const paths = [conformsToPath, ...(termcodeFallback ? [termCodePath] : [])].map((keys) => new KeyPath(keys));
    const targets: Target[] = [];
    for (const block of typeof profiles === "function"
      ? register.blocks.filter((it) => it.isProfile && hasSchema(it))
      : [profiles]) {
      const [target, { schema }] = [await framer.targetOf([block]), await register.link(block)];
      if (!target || !schema) continue;
      const uris = requiredUris(register, schema.root, { conditional: true }).flatMap(({ uri, alternatives }) => [
        uri,
        ...alternatives,
      ]);
      for (const path of paths) path.add(target.vocabulary, uris);
      targets.push(target);
    }
    const choose = async (document: ParsedDocument): Promise<Target | Diagnostic> => {
      const { blocks, refusal } = typeof profiles === "function" ? profiles(document) : { blocks: [profiles] };
      const target = refusal ?? (await framer.targetOf(blocks));
      const message = `not checked: its profile ${blocks[0]?.name} cannot be read or resolved`;
      return target ?? error("not-checked", message, { ...document.place(""), pointer: "" });
    };
    framer.framing = {
      loader: framer.loader,
      parseJson: (source, notes) => parseDocument(source, { syntax: "json", onDuplicate: (it) => void notes.push(it) }),
      target: (typeof profiles !== "function" && targets[0]) || choose,
      schemaOrg: schemaOrgOf(targets.map(({ vocabulary }) => vocabulary)),
      paths,
      baseUri,
      fix,
    };
    return framer;
  }

  private targetOf(blocks: Block[]): Promise<Target | undefined> {
    if (this.targets.size > MAX_TARGETS) this.targets.clear();
    return cached(this.targets, blocks.map(({ path }) => path).join(), () => this.prepare(blocks));
  }

  /** Undefined where the record's own profile is broken. */
  private async prepare(blocks: Block[]): Promise<Target | undefined> {
    const { register } = this;
    const [schemas, contexts, prefixes]: [SchemaNode[], Json[], Json[]] = [[], [], []];
    for (const block of blocks) {
      const { schema, diagnostics } = await register.link(block);
      if (schema && !diagnostics.some(isError)) schemas.push(schema.root);
      else if (block === blocks[0]) return undefined;
      contexts.unshift((await contextOf(register, block)).context ?? {});
      prefixes.push(examplesOf(register, block).prefixes);
    }
    const sparePrefixes: Record<string, string> = Object.create(null);
    const spare = (context: Json | undefined): void => {
      for (const [name, namespace] of prefixesIn(context)) sparePrefixes[name] ??= namespace;
    };
    spare(prefixes);
    const made = (): Target => new Target({ schemas, contexts, sparePrefixes }, this.checker);
    let target = made();
    for (const url of demandedAddresses(target.expected.member("@context"))) {
      this.loader.trust(url);
      // An address that cannot be read is taken to name the block's own context.
      contexts.push(await this.loader.load(url, undefined, []).catch((thrown) => diagnosticsOf(thrown) && []));
      target = made();
    }
    if (target.unbound.length === 0) return target;
    // Some registers define a prefix only in their examples.
    for (const example of blocks.flatMap((block) => examplesOf(register, block).examples)) {
      if (target.unbound.every((name) => name in sparePrefixes)) break;
      if (example.kind === "example" && example.format !== "turtle")
        spare(member((await readExample(register, example)).document?.value, "@context"));
    }
    return made();
  }

  /** At least one. Never throws for a fault in the input. */
  async *frame(input: GraphInput): AsyncGenerator<FramedRecord> {
    const hint = "read it from a folder with --map URL=DIR, or allow --fetch-contexts";
    const explained = (it: Diagnostic): Diagnostic =>
      it.code === "fetch-failed" && !this.options.fetchContexts
        ? {
            ...it,
            message: it.message.replace(/:? cannot be fetched: .*/, " is neither mapped nor in the cache"),
            hint,
          }
        : it;
    for await (const record of frameRecords(input, this.framing))
      yield { ...record, diagnostics: record.diagnostics.map(explained) };
  }
}
