import type { Severity } from "../../diagnostics/diagnostic.js";
import { SEVERITIES } from "../../diagnostics/diagnostic.js";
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

export function badgesOfItem(item: ReportItem): Badge[] {
  if (item.passed && item.isUnchecked) return [{ text: "Not checked", colour: "grey" }];
  if (item.requireFail) {
    if (item.passed) return [{ text: "Passed (expected fail)", colour: "green" }];
    return [{ text: item.hasError ? "Error" : "Did not fail as expected", colour: "red" }];
  }
  const badges = faultBadges([item]);
  return badges.length > 0 ? badges : [{ text: "Passed", colour: "green" }];
}

export function badgesOfBlock({ passed, items }: ReportBlock): Badge[] {
  if (passed && items.length === 0) return [{ text: "No examples", colour: "grey" }];
  const verdict: Badge = passed ? { text: "Passed", colour: "green" } : { text: "Failed", colour: "red" };
  return [...faultBadges(items.filter(({ requireFail }) => !requireFail)), verdict];
}
