import type { Severity } from "../../diagnostics/diagnostic.js";
import { SEVERITIES } from "../../diagnostics/diagnostic.js";
import { describeTally, type Tally } from "../../diagnostics/format.js";
import { type ReportBlock, type ReportItem, SHACL_LEVELS } from "./read-report.js";

export interface Badge {
  text: string;
  colour: "green" | "red" | "yellow" | "blue" | "grey";
}

export const COLOURS = { error: "red", warning: "yellow", info: "blue" } as const;

/** What is amiss in items that should pass. */
function faultBadges(items: ReportItem[]): Badge[] {
  const total = (severity: Severity): number => items.reduce((sum, { shacl }) => sum + shacl[severity], 0);
  const present = SEVERITIES.filter((severity) => total(severity) > 0);
  const badges: Badge[] = [];
  if (items.some((it) => it.schemaFailed)) badges.push({ text: "JSON Schema Fail", colour: "red" });
  if (present[0]) {
    const counts = present.map((severity) => `${total(severity)} ${SHACL_LEVELS[severity]}`);
    badges.push({ text: `SHACL: ${counts.join(", ")}`, colour: COLOURS[present[0]] });
  }
  if (items.some((it) => it.hasError)) badges.push({ text: "Error", colour: "red" });
  return badges;
}

export function tallyOf(entries: { passed: boolean; isUnchecked: boolean }[]): Tally {
  const failed = entries.filter(({ passed }) => !passed).length;
  const unchecked = entries.filter(({ passed, isUnchecked }) => passed && isUnchecked).length;
  return { passed: entries.length - failed - unchecked, failed, unchecked };
}

function verdictBadge({ passed, items }: ReportBlock): Badge {
  const tally = tallyOf(items);
  if (!passed) return { text: "Failed", colour: "red" };
  if (tally.unchecked > 0) return { text: tally.passed > 0 ? describeTally(tally) : "Not checked", colour: "grey" };
  return items.length > 0 ? { text: "Passed", colour: "green" } : { text: "No examples", colour: "grey" };
}

export function badgesOfItem(item: ReportItem): Badge[] {
  if (item.passed && item.isUnchecked) return [{ text: "Not checked", colour: "grey" }];
  if (item.requireFail) {
    if (item.passed) return [{ text: "Passed (expected fail)", colour: "green" }];
    return [{ text: item.hasError ? "Error" : "Did not fail as expected", colour: "red" }];
  }
  const badges = faultBadges([item]);
  return badges.length > 0 ? badges : [{ text: "Passed", colour: "green" }];
}

export function badgesOfBlock(block: ReportBlock): Badge[] {
  return [...faultBadges(block.items.filter(({ requireFail }) => !requireFail)), verdictBadge(block)];
}
