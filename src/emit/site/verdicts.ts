import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isError, worstFirst } from "../../diagnostics/diagnostic.js";
import { count, describeTally, type Tally } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Example } from "../../register/examples/index.js";
import { type Html, html, joined, link, type Markup } from "../html.js";

/** What the site shows of checking the examples. The checks themselves are run by its caller. */
export interface ExampleVerdict {
  key: string;
  requireFail: boolean;
  passed: boolean;
  diagnostics: Diagnostic[];
  /** Missing for an example that is Turtle already, or gives no triples. */
  turtle?: string;
}

/** What tells a block's examples apart, also across threads and the runs of a server. */
export function exampleKey({ source, listed, jsonPath, schemaRef, repeat = 0 }: Example): string {
  return JSON.stringify([source?.location ?? listed?.pointer, jsonPath, schemaRef, repeat]);
}

export interface BlockVerdict {
  passed: boolean;
  /** Those that concern no one example. */
  diagnostics: Diagnostic[];
  results: ExampleVerdict[];
}

export interface Verdicts {
  /** By a block's path. */
  blocks: ReadonlyMap<string, BlockVerdict>;
  /** A diagnostic's text without the paths of this machine. */
  publicText(text: string): string;
  reportJson(): string;
  reportHtml(): Promise<string>;
}

/** Nothing failed, but nothing that could have failed was applied. */
const isUnchecked = ({ passed, diagnostics }: ExampleVerdict): boolean =>
  passed && diagnostics.some(({ code }) => code === "not-checked");

function tallyOf(results: readonly ExampleVerdict[]): Tally {
  const [failed, unchecked] = [results.filter(({ passed }) => !passed).length, results.filter(isUnchecked).length];
  return { passed: results.length - failed - unchecked, failed, unchecked };
}

export const tallyText = (results: readonly ExampleVerdict[]): string => describeTally(tallyOf(results));

/** By the values that the front page's filter has in its address. */
export const OUTCOME_LABELS = {
  passed: "Passed",
  failed: "Failed",
  "partly-checked": "Partly checked",
  "not-checked": "Not checked",
  unchecked: "No examples",
};
type Outcome = keyof typeof OUTCOME_LABELS;

export function outcomeOf(verdict: BlockVerdict | undefined): Outcome {
  if (verdict?.passed === false) return "failed";
  const { passed, unchecked } = tallyOf(verdict?.results ?? []);
  if (unchecked > 0) return passed > 0 ? "partly-checked" : "not-checked";
  return passed > 0 ? "passed" : "unchecked";
}

export function badge(kind: Outcome | "warning" | "plain" | "accent", text: string): Html {
  return html`<span class="badge ${kind}">${text}</span>`;
}

/** The id of an example's panel. */
export const exampleId = (verdict: BlockVerdict, result: ExampleVerdict): string =>
  `example-${verdict.results.indexOf(result) + 1}`;

/** @param page the address of the block's page, where the badge of a failure leads to its cause */
export function blockBadge(verdict: BlockVerdict | undefined, page: string): Html {
  const outcome = outcomeOf(verdict);
  if (verdict && outcome === "partly-checked") return badge(outcome, tallyText(verdict.results));
  if (!verdict || outcome !== "failed") return badge(outcome, OUTCOME_LABELS[outcome]);
  const failures = verdict.results.filter(({ passed }) => !passed);
  const text = failures.length > 0 ? `Failed ${failures.length} of ${verdict.results.length}` : "Failed";
  const id = failures[0] && !verdict.diagnostics.some(isError) ? exampleId(verdict, failures[0]) : "examples";
  return html`<a class="badge failed" href="${page}#${id}">${text}</a>`;
}

export function exampleBadges(verdict: ExampleVerdict): Markup {
  const { requireFail, passed, diagnostics } = verdict;
  if (isUnchecked(verdict)) return badge("not-checked", "Not checked");
  if (requireFail) return passed ? badge("passed", "Passed (expected fail)") : badge("failed", "Failed");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const main = passed ? badge("passed", "Passed") : badge("failed", "Failed");
  return [main, warnings > 0 && [" ", badge("warning", count(warnings, "warning"))]];
}

const MAX_FINDINGS = 30;

/** The line of a listing that a fault is on. */
export interface ListedLine {
  line: number;
  id: string;
}

/** The worst first. */
export function findings(
  { publicText }: Verdicts,
  diagnostics: readonly Diagnostic[],
  listed?: ReadonlyMap<Diagnostic, ListedLine>,
): Markup {
  const items = worstFirst(diagnostics)
    .slice(0, MAX_FINDINGS)
    .map((fault) => {
      const { severity, message, file, line, rule, hint } = fault;
      const target = listed?.get(fault);
      const below = target && target.line !== line ? `, line ${target.line} below` : "";
      const places = [
        file !== undefined && link(target && `#${target.id}`, publicText(describePlace({ file, line })) + below),
        rule && publicText(`rule: ${describePlace(rule)}`),
      ];
      const advice = hint && html`<span class="hint">hint: ${publicText(hint)}</span>`;
      return html`<li class="${severity}"><b>${severity}</b> ${publicText(message)} ${advice} <small>${joined(places.filter(Boolean), " · ")}</small></li>`;
    });
  const rest = diagnostics.length - items.length;
  return (
    items.length > 0 &&
    html`<ul class="findings" tabindex="0">${items}${rest > 0 && html`<li>and ${rest} more</li>`}</ul>`
  );
}
