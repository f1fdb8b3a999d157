import { type CheckedBlock, checkExamples } from "../../check/examples/check-examples.js";
import { graphOfExample } from "../../check/examples/example-graph.js";
import { reportHtml } from "../../check/report/report-html.js";
import { reportJson } from "../../check/report/report-json.js";
import { blockPageOf } from "../../emit/site/pages/block-page.js";
import type { Verdicts } from "../../emit/site/verdicts.js";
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

export async function checkBlocks(
  register: Register,
  blocks: readonly Block[],
  { shacl }: CheckChoice,
): Promise<CheckedBlock[]> {
  return (await checkExamples(register, blocks, { shacl })).blocks;
}

/** The results of the checks, as the site takes them. */
export function verdictsOf(register: Register, blocks: CheckedBlock[]): Verdicts {
  const publicText = register.store.withAddresses(register.sourcesDir);
  const checker = new ShaclChecker(register, true);
  const report = (): JsonObject => reportJson(register, { blocks, diagnostics: [], strict: false });
  const pages = blocks.map(({ block }) => [block.identifier, blockPageOf(block)] as const);
  return {
    blocks: new Map(blocks.map((checked) => [checked.block.path, checked])),
    publicText,
    async turtleOf(example) {
      const { graph } = example.format === "turtle" ? {} : await graphOfExample(register, example, checker);
      return (graph && turtleOf(graph, [])) || undefined;
    },
    reportJson: () => stringifyJson(report()),
    reportHtml: () => reportHtml(report(), { root: "../..", blocks: new Map(pages) }),
  };
}
