import { cached, once } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { splitPointer } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../../json/value.js";
import { parseTurtle } from "../../rdf/parse-turtle.js";
import type { BlockRules, RdfInput } from "../../rdf/shacl/check-document.js";
import type { ShaclResult } from "../../rdf/shacl/constraint.js";
import type { ShaclShape } from "../../rdf/shacl/model/shape.js";
import type { DocumentGraph } from "../../rdf/transform/graph-of.js";
import { holds } from "../../reason/logic/holds.js";
import { withMember } from "../../reason/members.js";
import type { Reasoner } from "../../reason/reasoner.js";
import type { Block } from "../../register/block.js";
import { examplesOf, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { declarationsOf, declaredNames } from "../../schema/query/members.js";
import { constantsOf } from "../../schema/query/values.js";
import { parseDocument } from "../../source/parse.js";
import { Meanings } from "../meanings.js";
import type { ShaclChecker } from "../shacl/shacl-checker.js";
import { applyShapes, type ShapeOutcome, type Targeted } from "./apply-shapes.js";
import { type Position, positionIn, positionsOf } from "./positions.js";

/** A block with what it takes to check its records. */
export interface BlockSetting {
  register: Register;
  block: Block;
  /** Its linked schema. Without one, it has examples but no records. */
  root?: SchemaNode;
  rules: BlockRules;
  checker: ShaclChecker;
  /** One for many blocks saves work on what they share. */
  reasoner: Reasoner;
}

/** A record as RDF, and what shapes have said of it so far. */
export class Trial {
  private readonly outcomes = new Map<ShaclShape, ShapeOutcome>();

  constructor(
    private readonly setting: BlockSetting,
    readonly graph: DocumentGraph,
    /** Missing for an example that is no record of the schema, such as one in Turtle. */
    readonly record?: Json,
  ) {}

  /** Asking for many shapes at once loads the record into the query engine once. Throws a `BblocksError`. */
  outcomesOf(shapes: Targeted[]): ShapeOutcome[] {
    const { rules, checker } = this.setting;
    const fresh = shapes.filter(([, shape]) => !this.outcomes.has(shape));
    const found = fresh.length > 0 ? applyShapes(this.graph, rules.closure, fresh, checker.host) : [];
    for (const [index, [, shape]] of fresh.entries()) this.outcomes.set(shape, found[index] as ShapeOutcome);
    return shapes.map(([, shape]) => this.outcomes.get(shape) as ShapeOutcome);
  }

  private readonly locator = once(() => this.graph.locator());

  /** The keys that lead to what a result is about. */
  async keysOf(about: Pick<ShaclResult, "focus" | "path" | "value">): Promise<string[]> {
    return splitPointer((await this.locator())(about as ShaclResult).pointer ?? "");
  }
}

/** The terms that records bring in their own `@context`: those of the examples, and those that the schema fixes. */
function termsOfRecords(root: SchemaNode | undefined, records: Json[]): JsonObject {
  const declarations = conjunctsOf(declarationsOf(conjunctsOf(root ? [root] : []), "@context"));
  const fixed = declaredNames(declarations).flatMap((name): [string, Json][] =>
    (constantsOf(conjunctsOf(declarationsOf(declarations, name))) ?? []).slice(0, 1).map((it) => [name, it]),
  );
  const written = records.toReversed().flatMap((it) => [member(it, "@context") ?? []].flat());
  return objectFrom([...written.filter(isObject).flatMap(entriesOf), ...fixed]);
}

/** The records that a block's schema accepts: its examples, the places in them, and how each becomes RDF. */
export class RecordSpace {
  /** The examples and tests that are meant to pass. */
  readonly examples: Trial[] = [];
  /** Why some records could not be read as RDF. */
  readonly faults: Diagnostic[] = [];
  private meanings = new Meanings();
  /** What its records define in their own `@context`. */
  terms: JsonObject = {};
  private readonly places = new Map<Json, Map<string, Position>>();
  private readonly trials = new Map<string, Promise<Trial | undefined>>();

  private constructor(readonly setting: BlockSetting) {}

  static async open(setting: BlockSetting): Promise<RecordSpace> {
    const { register, block, root } = setting;
    const space = new RecordSpace(setting);
    for (const example of examplesOf(register, block).examples) {
      if (example.requireFail || !example.format) continue;
      const { document, text = "", diagnostics } = await readExample(register, example);
      if (diagnostics.some(isError)) continue;
      const { prefixes, baseUri: base = LOCAL_BASE, file } = example;
      const isRecord = document !== undefined && space.accepts(document.value);
      const input = async (): Promise<RdfInput> =>
        document
          ? { document, prefixes, base }
          : { turtle: await parseTurtle({ file, text }, { baseIri: base, prefixes }) };
      const trial = await space.read(input, isRecord ? document.value : undefined);
      if (trial) space.examples.push(trial);
    }
    space.terms = termsOfRecords(
      root,
      space.examples.flatMap(({ record }) => (record === undefined ? [] : [record])),
    );
    space.meanings = (await Meanings.of(register, block)).with(space.terms);
    return space;
  }

  private async read(input: () => Promise<RdfInput>, record?: Json): Promise<Trial | undefined> {
    const { checker, rules } = this.setting;
    try {
      return new Trial(this.setting, await checker.graphOf(await input(), rules, []), record);
    } catch (thrown) {
      // The schema may allow what JSON-LD does not. To have made up such a record is no gap in the search.
      const isMadeUp = this.trials.size > 0;
      this.faults.push(...diagnosticsOf(thrown).filter(({ code }) => !isMadeUp || code !== "invalid-jsonld"));
      return undefined;
    }
  }

  accepts(record: Json): boolean {
    const { reasoner, root } = this.setting;
    return root !== undefined && reasoner.accepts(root, record);
  }

  /** Quicker than `accepts`, by the schema's formula. A record that is shown has to pass that too. */
  seemsValid(record: Json): boolean {
    const { reasoner, root } = this.setting;
    return root !== undefined && holds(reasoner.formulaOf(root), record);
  }

  /** A record as `validate --shacl` reads it. Undefined where it is no JSON-LD. */
  trialOf(record: Json): Promise<Trial | undefined> {
    const { register, block } = this.setting;
    return cached(this.trials, stringifyJson(record), (text) => {
      const document = parseDocument({ url: "urn:bblocks:record.json", file: "a made-up record", text });
      const { prefixes } = examplesOf(register, block);
      return this.read(async () => ({ document, prefixes, base: `${LOCAL_BASE}record`, isRecord: true }), record);
    });
  }

  readonly positions = once(() => {
    const { reasoner, root } = this.setting;
    return root ? positionsOf(reasoner, root, this.meanings) : [];
  });

  /** @param record one that the schema accepts */
  positionIn(record: Json, keys: string[]): Position {
    const { reasoner, root } = this.setting;
    const known = cached(this.places, record, () => new Map<string, Position>());
    return cached(known, JSON.stringify(keys), () =>
      positionIn(reasoner, root as SchemaNode, this.meanings, record, keys),
    );
  }

  /** A made-up record with a `@context` like those of real ones, if the schema takes that. */
  withContext(record: Json): Json {
    if (!isObject(record)) return record;
    const own = record["@context"];
    // Where the schema asks for a term and does not fix it, the solver has put in any text.
    const known = (isObject(own) ? entriesOf(own) : []).map(([name, it]): [string, Json] => [
      name,
      this.meanings.context.term(name)?.iri ?? it,
    ]);
    const bare = withMember(record, "@context", undefined) as JsonObject;
    const [text, all] = [stringifyJson(bare), [...known, ...entriesOf(this.terms)]];
    const isPrefixes = all.every(([name, it]) => name[0] !== "@" && typeof it === "string" && it.includes("://"));
    const entries = isPrefixes ? all.filter(([name]) => text.includes(`"${name}`)) : all;
    const real = this.examples.map((it) => member(it.record, "@context"));
    const contexts = [
      entries.length > 0 || own !== undefined ? objectFrom(entries) : undefined,
      objectFrom(all),
      ...real,
    ];
    const records = contexts.map((it) =>
      it === undefined ? bare : objectFrom([["@context", it], ...entriesOf(bare)]),
    );
    return records.find((it) => this.seemsValid(it)) ?? record;
  }
}
