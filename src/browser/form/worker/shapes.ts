// Loaded only once a record needs it: this is all the RDF code.
import { Writer } from "n3";
import { BblocksError, type Diagnostic, error, isError } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import type { PackedRules, PackedTurtle } from "../../../emit/site/form/packed-rules.js";
import { type Json, member } from "../../../json/value.js";
import type { ContextSource } from "../../../rdf/jsonld/contexts.js";
import { uplift } from "../../../rdf/jsonld/uplift.js";
import { parseTurtle, type TurtleDocument } from "../../../rdf/parse-turtle.js";
import { type BlockRules, checkDocument, type RdfHost } from "../../../rdf/shacl/check-document.js";
import { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { causeOf, fetchOk } from "../record.js";
import type { Answer, Remark } from "./messages.js";
import { asSentence } from "./schema-remarks.js";

type Engine = ReturnType<RdfHost["loadEngine"]>;

/** The site has these two beside this script. */
async function fetchEngine(): Promise<Engine> {
  const beside = (name: string): URL => new URL(name, import.meta.url);
  const [engine, wasm] = await Promise.all([import(beside("oxigraph.js").href), fetchOk(beside("oxigraph.wasm"))]);
  await engine.default({ module_or_path: await wasm.arrayBuffer() });
  return engine;
}

function remarkOf({ code, severity, message, pointer = "", hint = "" }: Diagnostic): Remark {
  const [, path, words = message] = (code === "shacl-result" && /^([(^<]\S+|[\w.-]*:\S+): (.*)/s.exec(message)) || [];
  // An author's message often serves all of a shape's constraints, and the hint tells which one failed.
  const expected = /^expected (?!at least 1 value|text that matches)[^;]{1,80}(?=;|$)/.exec(hint)?.[0];
  const text = [words, ...(expected ? [expected] : [])]
    .map(asSentence)
    .join(" ")
    .replaceAll("a node of the kind sh:IRI", "an address (IRI)");
  return { by: "shapes", pointer, path, message: text, isAdvice: severity !== "error" };
}

/** A block's shapes and contexts in a browser. */
export class Shapes {
  private readonly loader: ContextSource;

  private constructor(
    private readonly packed: PackedRules,
    private readonly rules: BlockRules,
    private readonly engine: Engine | undefined,
  ) {
    this.loader = {
      load: async (url) => {
        const context = member(packed.named, url);
        if (context) return context as Json[];
        throw new BblocksError(error("fetch-failed", "is not at hand in this page", { file: url }));
      },
    };
  }

  static async open(url: string): Promise<Shapes> {
    const packed: PackedRules = await (await fetchOk(url)).json();
    const parse = (all: PackedTurtle[]): Promise<TurtleDocument[]> =>
      Promise.all(all.map((it) => parseTurtle(it, { baseIri: it.baseIri })));
    const files = (await parse(packed.shapes)).map((turtle) => new ShapesFile(turtle));
    const closure = (await parse(packed.closures)).flatMap(({ quads }) => quads);
    const rules = { files, closure, contexts: packed.contexts, diagnostics: files.flatMap((it) => it.diagnostics) };
    return new Shapes(packed, rules, files.some((it) => it.usesSparql) ? await fetchEngine() : undefined);
  }

  async check(document: ParsedDocument): Promise<Answer> {
    const { prefixes, base } = this.packed;
    const obstacle = this.packed.obstacle ?? this.rules.diagnostics.find(isError)?.message;
    if (obstacle) return { isValid: false, remarks: [], unchecked: obstacle };
    const input = { document, prefixes, base, isRecord: true };
    const host = { loader: this.loader, loadEngine: () => this.engine as Engine };
    const { notes, reports } = await checkDocument(input, this.rules, host);
    const stop = notes.find((it) => isError(it) && (it.code === "fetch-failed" || it.code === "limit-exceeded"));
    const all = [...notes, ...reports.flatMap(({ diagnostics }) => diagnostics)];
    const told = all.filter((it) => it !== stop && (it.severity !== "info" || it.code === "shacl-no-target"));
    return { isValid: !all.some(isError), remarks: told.map(remarkOf), unchecked: stop?.message };
  }

  async turtleOf(document: ParsedDocument): Promise<string> {
    const { prefixes, contexts, base, obstacle } = this.packed;
    if (obstacle) return `# There is no Turtle here: ${obstacle}.\n`;
    try {
      const options = { contexts: [prefixes, ...contexts], base, isRecord: true, loader: this.loader };
      const subject = await uplift(document, options, []);
      let text = "";
      const writer = new Writer({ prefixes: subject.prefixes });
      writer.addQuads(subject.quads);
      writer.end((_, result) => {
        text = result;
      });
      return subject.quads.length > 0 ? text : "# The record gives no triples yet.\n";
    } catch (thrown) {
      return `# There is no Turtle: ${causeOf(thrown)}\n`;
    }
  }
}
