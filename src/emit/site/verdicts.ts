import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { SEVERITIES } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Example } from "../../register/examples/index.js";
import { type Html, html, type Markup } from "../html.js";

/** What the site shows of checking the examples. The checks themselves are run by its caller. */
export interface ExampleVerdict {
  example: Example;
  passed: boolean;
  diagnostics: Diagnostic[];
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
  /** Undefined for an example that is Turtle already, or gives no triples. */
  turtleOf(example: Example): Promise<string | undefined>;
  reportJson(): string;
  reportHtml(): Promise<string>;
}

export type Outcome = "passed" | "failed" | "unchecked";

export const OUTCOME_LABELS: Record<Outcome, string> = { passed: "Passed", failed: "Failed", unchecked: "No examples" };

export function outcomeOf(verdict: BlockVerdict | undefined): Outcome {
  if (verdict?.passed === false) return "failed";
  return verdict?.results.length ? "passed" : "unchecked";
}

export function badge(kind: Outcome | "warning" | "plain" | "accent", text: string): Html {
  return html`<span class="badge ${kind}">${text}</span>`;
}

export function blockBadge(verdict: BlockVerdict | undefined): Html {
  const outcome = outcomeOf(verdict);
  const failures = verdict?.results.filter(({ passed }) => !passed).length ?? 0;
  return badge(outcome, failures > 0 ? `Failed ${failures} of ${verdict?.results.length}` : OUTCOME_LABELS[outcome]);
}

export function exampleBadges({ example, passed, diagnostics }: ExampleVerdict): Markup {
  if (passed && diagnostics.some(({ code }) => code === "not-checked")) return badge("unchecked", "Not checked");
  if (example.requireFail) return passed ? badge("passed", "Passed (expected fail)") : badge("failed", "Failed");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const main = passed ? badge("passed", "Passed") : badge("failed", "Failed");
  return [main, warnings > 0 && [" ", badge("warning", count(warnings, "warning"))]];
}

const MAX_FINDINGS = 30;

/** The worst first. */
export function findings({ publicText }: Verdicts, diagnostics: readonly Diagnostic[]): Markup {
  const sorted = diagnostics.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const items = sorted.slice(0, MAX_FINDINGS).map(({ severity, message, file, line, rule }) => {
    const places = [file !== undefined && describePlace({ file, line }), rule && `rule: ${describePlace(rule)}`];
    const where = publicText(places.filter(Boolean).join(" · "));
    return html`<li class="${severity}"><b>${severity}</b> ${publicText(message)} <small>${where}</small></li>`;
  });
  const rest = sorted.length - items.length;
  return items.length > 0 && html`<ul class="findings">${items}${rest > 0 && html`<li>and ${rest} more</li>`}</ul>`;
}
