import { basename, extname } from "node:path";
import { graphOfExample } from "../../check/examples/example-graph.js";
import type { Triples } from "../../check/transforms/run-transform.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { addressOf } from "../../emit/annotated/addresses.js";
import { contextPathOf } from "../../emit/annotated/plan.js";
import { asFileName, pipelinePathOf, TESTS } from "../../emit/published-layout.js";
import { valueAt } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom, stringsOf } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import { type DocumentGraph, datasetOf, turtleOf } from "../../rdf/transform/graph-of.js";
import { writeJsonLd } from "../../rdf/write-jsonld.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { type Example, examplesOf, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { mediaTypeOf } from "../../register/transforms.js";

/** What one run of `postprocess` works with. */
export interface Run {
  register: Register;
  base: string | undefined;
  checker: ShaclChecker;
  /** What `examples` does not say. */
  diagnostics: Diagnostic[];
}

/** An example as it is written, or as JSON-LD or Turtle. */
export interface Snippet {
  example: Example;
  language: string;
  /** Published. */
  path: string;
  text: string;
  triples?: Triples;
  transformResults?: JsonObject;
}

export interface SnippetEntry {
  /** In `examples.yaml`. */
  written: JsonObject;
  /** Its own, then the JSON-LD and Turtle of its JSON, unless it has those. */
  snippets: Snippet[];
}

const withoutExtension = (name: string): string => basename(name, extname(name));

/** The name that the author has chosen for an example's files. */
export function chosenStemOf({ listed, position }: Example): string | undefined {
  const pointer = position
    ? listed?.pointer.replace(/\/snippets\/\d+$/, "/base-output-filename")
    : `${listed?.pointer}/output-filename`;
  const [name] = stringsOf(valueAt(listed?.document.value, pointer ?? ""));
  return name ? asFileName(withoutExtension(name)) : undefined;
}

/** Where two would have one name, the later has it, as in the pipeline. The earlier then has another, and is not lost. */
function stemsOf(examples: Example[]): Map<Example, string> {
  const taken = new Set(["_report"]);
  const stems = new Map<Example, string>();
  for (const example of examples.toReversed()) {
    const { position, file } = example;
    const usual = position
      ? `example_${position.example}_${position.snippet}`
      : asFileName(withoutExtension(file.replace(/\?.*/, "")));
    let stem = [chosenStemOf(example), usual].find((it) => it !== undefined && !taken.has(it.toLowerCase()));
    for (let number = 2; stem === undefined || taken.has(stem.toLowerCase()); number++) stem = `${usual}_${number}`;
    taken.add(stem.toLowerCase());
    stems.set(example, stem);
  }
  return stems;
}

/** JSON with the contexts that it was read with. */
async function asJsonLd(
  { register, base }: Run,
  { block, prefixes, format }: Example,
  json: Json,
  path: string,
): Promise<Json> {
  const hasContext = format !== "jsonld" && (await contextOf(register, block)).context !== undefined;
  const contexts = [
    ...(Object.keys(prefixes).length > 0 ? [prefixes] : []),
    ...(hasContext ? [addressOf(contextPathOf(register, block), path, base)] : []),
    ...[member(json, "@context") ?? []].flat(),
  ];
  const members = isObject(json) ? entriesOf(json).filter(([key]) => key !== "@context") : [["@graph", json] as const];
  return objectFrom([["@context", contexts.length === 1 ? (contexts[0] as Json) : contexts], ...members]);
}

async function formsOf(
  run: Run,
  example: Example,
  stem: string,
): Promise<{ own?: Snippet; jsonld?: Snippet; ttl?: Snippet }> {
  const { register, checker } = run;
  const { block, language, format } = example;
  const pathWith = (extension: string): string => pipelinePathOf(register, block, TESTS, `${stem}.${extension}`);
  const { text, diagnostics } = await readExample(register, example);
  // `examples` reads only the snippets that it checks.
  if (!format)
    run.diagnostics.push(...diagnostics.filter(isError).map((it): Diagnostic => ({ ...it, severity: "warning" })));
  if (text === undefined) return {};
  const extension = mediaTypeOf(language).defaultExtension ?? (format === "turtle" ? "ttl" : (format ?? "txt"));
  const own: Snippet = { example, language, path: pathWith(extension), text };
  const { graph, isLinkedData } = format ? await graphOfExample(register, example, checker) : {};
  if (!graph || !isLinkedData) return { own };
  const { json, statements, prefixes } = graph as DocumentGraph;
  const asWritten = { quads: statements?.map(({ quad }) => quad) ?? graph.quads, prefixes, statements };
  const linked =
    json === undefined
      ? writeJsonLd(datasetOf(graph), prefixes)
      : await asJsonLd(run, example, json, pathWith("jsonld"));
  return {
    own: { ...own, triples: asWritten },
    jsonld: { example, language: "jsonld", path: pathWith("jsonld"), text: stringifyJson(linked), triples: asWritten },
    ttl: { example, language: "ttl", path: pathWith("ttl"), text: turtleOf(graph, run.diagnostics), triples: graph },
  };
}

/** Each example and test of a block as JSON-LD and Turtle, and a copy of each snippet, under the pipeline's names. */
export async function snippetsOf(
  run: Run,
  block: Block,
): Promise<{ entries: SnippetEntry[]; files: Map<string, string> }> {
  const { entries, examples, document } = examplesOf(run.register, block);
  const all = [...examples.filter(({ position }) => !position), ...entries.flatMap(({ snippets }) => snippets)];
  const forms = new Map<Example, Awaited<ReturnType<typeof formsOf>>>();
  const files = new Map<string, string>();
  for (const [example, stem] of [...stemsOf(all)].reverse()) {
    const { own, jsonld, ttl } = await formsOf(run, example, stem);
    forms.set(example, { own, jsonld, ttl });
    for (const it of [example.position && own, jsonld, ttl]) if (it) files.set(it.path, it.text);
  }
  const listed = [member(document?.value, "examples") ?? document?.value ?? []].flat().filter(isObject);
  const described = entries.map(({ snippets }, index) => {
    const made = snippets.flatMap((example) => forms.get(example) ?? []);
    const uplifted = made.findLast(({ own, ttl }) => ttl && own?.example.format !== "turtle");
    const lacks = (format: string): boolean => !snippets.some((example) => example.format === format);
    const added = [lacks("jsonld") && uplifted?.jsonld, lacks("turtle") && uplifted?.ttl];
    return {
      written: listed[index] ?? {},
      snippets: [...made.map(({ own }) => own), ...added].flatMap((it) => it || []),
    };
  });
  return { entries: described, files };
}
