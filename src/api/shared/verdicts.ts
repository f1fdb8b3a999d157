import { type CheckedBlock, checkExamples } from "../../check/examples/check-examples.js";
import { graphOfExample } from "../../check/examples/example-graph.js";
import { reportHtml } from "../../check/report/report-html.js";
import { reportEntryOf, reportOf } from "../../check/report/report-json.js";
import { type Diagnostic, distinct } from "../../diagnostics/diagnostic.js";
import { blockPageOf } from "../../emit/published-layout.js";
import { type BlockVerdict, type ExampleVerdict, exampleKey, type Verdicts } from "../../emit/site/verdicts.js";
import { stringifyJson } from "../../json/stringify.js";
import type { JsonObject } from "../../json/value.js";
import { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import { turtleOf } from "../../rdf/transform/graph-of.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";

export interface CheckChoice {
  /** Whether the examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
}

/** Plain data: it can pass between threads, and keeps no register in memory. */
export interface BlockChecks extends BlockVerdict {
  path: string;
  /** Its part of report.json. */
  entry: JsonObject;
}

/** @param broken by its path, the faults of each block that was not built. It fails, also where its examples pass. */
export async function checkBlocks(
  register: Register,
  blocks: readonly Block[],
  { shacl }: CheckChoice,
  broken?: ReadonlyMap<string, Diagnostic[]>,
): Promise<BlockChecks[]> {
  const checker = new ShaclChecker(register, true);
  const all: BlockChecks[] = [];
  for (const found of (await checkExamples(register, blocks, { shacl })).blocks) {
    const faults = broken?.get(found.block.path);
    const checked: CheckedBlock = faults
      ? { ...found, passed: false, diagnostics: distinct([...found.diagnostics, ...faults]) }
      : found;
    const results: ExampleVerdict[] = [];
    for (const { example, passed, diagnostics } of checked.results) {
      const { graph } = example.format === "turtle" ? {} : await graphOfExample(register, example, checker);
      const turtle = (graph && turtleOf(graph, [])) || undefined;
      results.push({ key: exampleKey(example), requireFail: example.requireFail, passed, diagnostics, turtle });
    }
    const { block, passed, diagnostics } = checked;
    all.push({ path: block.path, passed, diagnostics, results, entry: reportEntryOf(register, checked, false) });
  }
  return all;
}

/** The results of the checks, as the site takes them. */
export function verdictsOf(register: Register, checks: readonly BlockChecks[]): Verdicts {
  const report = (): JsonObject =>
    reportOf(
      checks.map(({ entry }) => entry),
      false,
    );
  const pages = register.blocks.map((block) => [block.identifier, blockPageOf(block)] as const);
  return {
    blocks: new Map(checks.map((it) => [it.path, it])),
    publicText: register.store.withAddresses(register.sourcesDir),
    reportJson: () => stringifyJson(report()),
    reportHtml: () => reportHtml(report(), { root: "../..", blocks: new Map(pages) }),
  };
}
