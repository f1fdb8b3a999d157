import { groupedBy } from "../../cache.js";
import { type Diagnostic, SEVERITIES } from "../../diagnostics/diagnostic.js";
import { count, type Paint, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Terminal } from "../terminal.js";

const MAX_IN_FULL = 5;
const MAX_GROUPS = 20;
const MESSAGE_WIDTH = 140;

type Group = [Diagnostic, ...Diagnostic[]];

/** The worst first, then the commonest. */
function groupsOf(diagnostics: readonly Diagnostic[], keyOf: (diagnostic: Diagnostic) => string): Group[] {
  const groups = groupedBy(diagnostics, (it) => `${it.severity} ${it.code} ${keyOf(it)}`);
  const rankOf = ([{ severity }]: Group): number => SEVERITIES.indexOf(severity);
  return [...groups.values()].sort((a, b) => rankOf(a) - rankOf(b) || b.length - a.length);
}

function head({ 0: { severity, code }, length }: Group, paint: Paint): string {
  return `${String(length).padStart(5)}  ${paint(severity, severity)} ${code}`;
}

function placesOf(group: Group): string {
  const [{ file = "the register", line }] = group;
  const others = new Set(group.map((it) => it.file)).size - 1;
  return printable(describePlace({ file, line })) + (others > 0 ? ` and ${count(others, "more file")}` : "");
}

/** Shows warnings and notes. Where they are many, each message stands once, with its count and its first place. */
export function reportGrouped(diagnostics: readonly Diagnostic[], terminal: Terminal): void {
  if (diagnostics.length <= MAX_IN_FULL) {
    terminal.report(diagnostics);
    return;
  }
  terminal.annotate(diagnostics);
  const paint = terminal.paintNote;
  const groups = groupsOf(diagnostics, ({ message }) => message);
  const lines = groups.slice(0, MAX_GROUPS).flatMap((group) => {
    const message = printable(group[0].message);
    const shortened = message.length > MESSAGE_WIDTH ? `${message.slice(0, MESSAGE_WIDTH - 1)}…` : message;
    return [`${head(group, paint)}: ${shortened}`, `       ${paint("dim", placesOf(group))}`];
  });
  const rest = groupsOf(groups.slice(MAX_GROUPS).flat(), () => "");
  const counted = rest.map((group) => `${head(group, paint)} with other messages, at ${placesOf(group)}`);
  terminal.note(["", ...lines, ...counted, "-v shows each of them", ""].join("\n"));
}
