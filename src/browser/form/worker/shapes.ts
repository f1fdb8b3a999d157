// Loaded only once a record needs it: it brings the RDF code along.
import { type Diagnostic, isError } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import type { PackedRules, PackedTurtle } from "../../../emit/site/form/packed-rules.js";
import { parseTurtle, type TurtleDocument } from "../../../rdf/parse-turtle.js";
import { type BlockRules, checkDocument, type RdfHost } from "../../../rdf/shacl/check-document.js";
import { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { graphOf, type JsonInput, turtleOf } from "../../../rdf/transform/graph-of.js";
import type { Program } from "../../../rdf/transform/program.js";
import { causeOf, fetchOk } from "../record.js";
import { loaderOf } from "./context-loader.js";
import type { Answer, Remark } from "./messages.js";
import { inFormWords } from "./shape-words.js";
import { asSentence } from "./words.js";

type Engine = ReturnType<RdfHost["loadEngine"]>;

/** One for all profiles. */
let sparqlEngine: Engine | undefined;

/** The site has these two beside this script. */
async function fetchEngine(): Promise<Engine> {
  const beside = (name: string): URL => new URL(name, import.meta.url);
  const [engine, wasm] = await Promise.all([import(beside("oxigraph.js").href), fetchOk(beside("oxigraph.wasm"))]);
  await engine.default({ module_or_path: await wasm.arrayBuffer() });
  return engine;
}

function remarkOf({ code, severity, message, hint, pointer = "" }: Diagnostic): Remark {
  const [, path, words = message] = (code === "shacl-result" && /^([(^<]\S+|[\w.-]*:\S+): (.*)/s.exec(message)) || [];
  const sentences = [words, hint ?? []].flat().map(asSentence);
  return { by: "shapes", pointer, path, message: sentences.join(" "), isAdvice: severity !== "error" };
}

function obstacleIn({ isBroken, steps }: PackedRules, files: ShapesFile[]): string | undefined {
  if (isBroken || files.some(({ diagnostics }) => diagnostics.some(isError))) {
    return "some of this profile's shapes or contexts cannot be read";
  }
  return steps.some(({ type }) => type === "jq")
    ? "this profile makes its RDF with jq, which does not run here"
    : undefined;
}

/** A block's shapes and contexts in a browser. */
export class Shapes {
  private readonly host: RdfHost;
  /** Why the page cannot make the RDF that the command does. */
  private readonly obstacle?: string;

  private constructor(
    private readonly packed: PackedRules,
    private readonly rules: BlockRules,
  ) {
    this.host = { loader: loaderOf(packed), loadEngine: () => sparqlEngine as Engine };
    this.obstacle = obstacleIn(packed, rules.files);
  }

  static async open(packed: PackedRules): Promise<Shapes> {
    const parse = (all: PackedTurtle[]): Promise<TurtleDocument[]> =>
      Promise.all(all.map((it) => parseTurtle(it, { baseIri: it.baseIri })));
    const files = (await parse(packed.shapes)).map((turtle) => new ShapesFile(turtle));
    const closure = (await parse(packed.closures)).flatMap(({ quads }) => quads);
    const steps = packed.steps.map(({ type, text }): Program => {
      return { type, source: { url: packed.base, file: "semantic-uplift.yaml", text }, locate: (place) => place };
    });
    const needsEngine = steps.some(({ type }) => type !== "jq") || files.some(({ usesSparql }) => usesSparql);
    const rules = { files, closure, steps, contexts: packed.contexts, diagnostics: [] };
    if (needsEngine) sparqlEngine ??= await fetchEngine();
    return new Shapes(packed, rules);
  }

  private inputOf(document: ParsedDocument): JsonInput {
    return { document, prefixes: this.packed.prefixes, base: this.packed.base, isRecord: true };
  }

  async check(document: ParsedDocument): Promise<Answer> {
    if (this.obstacle) return { isValid: false, remarks: [], unchecked: this.obstacle };
    const { notes, reports } = await checkDocument(this.inputOf(document), this.rules, this.host, inFormWords);
    const stop = notes.find((it) => isError(it) && ["fetch-failed", "limit-exceeded", "step-failed"].includes(it.code));
    const all = [...notes, ...reports.flatMap(({ diagnostics }) => diagnostics)];
    const told = all.filter((it) => it !== stop && it.severity !== "info");
    const isUnseen = notes.some(({ code }) => code === "shacl-no-target");
    return { isValid: !all.some(isError), remarks: told.map(remarkOf), unchecked: stop?.message, isUnseen };
  }

  /** With what it lacks, or why there is none, as comments. */
  async turtleOf(document: ParsedDocument): Promise<string> {
    const comment = (text: string): string => `# ${asSentence(text).replaceAll("\n", " ")}\n`;
    if (this.obstacle) return comment(this.obstacle);
    try {
      const graph = await graphOf(this.inputOf(document), this.rules, this.host, []);
      const notes: Diagnostic[] = [];
      const text = graph.quads.length > 0 ? turtleOf(graph, notes) : comment("the record gives no triples yet");
      return notes.map(({ message }) => comment(message)).join("") + text;
    } catch (thrown) {
      return comment(causeOf(thrown));
    }
  }
}
