import type { BlockDiff, DiffCause, DiffChange, DiffResult, DiffVerdict } from "../../check/diff/result.js";
import { count } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { previewJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import { keysIn, memberAt } from "../../reason/members.js";

/** One thing that a report says. Text and Markdown show the same items. */
export interface Item {
  label: string;
  message: string;
  details: [name: string, values: string[]][];
  witness?: { block: string; record: Json };
}

export interface Section {
  title: string;
  items: Item[];
}

const VERDICTS: DiffVerdict[] = ["breaking", "removed", "unknown", "additive", "compatible", "added", "same"];
/** A longer list gives names, not paths. */
const MAX_PATHS = 4;

export function summaryOf({ blocks }: DiffResult): string {
  const tally = VERDICTS.map((verdict) => [blocks.filter((it) => it.verdict === verdict).length, verdict]);
  const said = tally.filter(([total]) => total !== 0).map((it) => it.join(" "));
  return `${count(blocks.length, "block")}${said.length > 0 ? `: ${said.join(", ")}` : ""}`;
}

function linesOf(change: DiffChange): Item["details"] {
  return (["old", "new"] as const).flatMap((side): Item["details"] =>
    change[side] ? [[side, [describePlace(change[side])]]] : [],
  );
}

function shortened(paths: string[]): string[] {
  const names = paths.map((path) => path.split("/").at(-1) as string);
  return paths.length > MAX_PATHS && new Set(names).size === names.length ? names : paths;
}

function reachOf(reached: BlockDiff[]): Item["details"] {
  return (["blocks", "profiles"] as const).flatMap((name): Item["details"] => {
    const paths = reached.filter(({ isProfile }) => isProfile === (name === "profiles")).map(({ block }) => block);
    return paths.length > 0 ? [[name, shortened(paths)]] : [];
  });
}

/** One item for all the blocks of which the same is said. */
function grouped(label: string, blocks: BlockDiff[], messagesOf: (block: BlockDiff) => string[]): Item[] {
  const groups = new Map<string, BlockDiff[]>();
  for (const block of blocks) for (const it of messagesOf(block)) groups.set(it, [...(groups.get(it) ?? []), block]);
  return [...groups].map(([message, reached]) => ({ label, message, details: reachOf(reached) }));
}

/** One item for all the examples with the same fault. */
function failingExamplesOf(blocks: BlockDiff[]): Item[] {
  const groups = new Map<string, string[]>();
  for (const { block, failingExamples } of blocks) {
    for (const { example, message } of failingExamples)
      groups.set(message, [...(groups.get(message) ?? []), `${block}/${example}`]);
  }
  return [...groups].map(([message, paths]) => ({
    label: "fails",
    message,
    details: [[paths.length > 1 ? "examples" : "example", shortened(paths)]],
  }));
}

export function sectionsOf({ blocks, causes }: DiffResult): Section[] {
  const byPath = new Map(blocks.map((it) => [it.block, it]));
  const itemOf = (cause: DiffCause): Item => {
    const label = cause.breaks ? "breaking" : (cause.effect ?? cause.kind);
    const { shownBy: block, witness: record } = cause;
    return {
      label,
      message: cause.message,
      details: [...linesOf(cause), ...reachOf(cause.blocks.flatMap((path) => byPath.get(path) ?? []))],
      // The record that a new optional property refuses would only raise a false alarm.
      witness: block !== undefined && record !== undefined && label !== "additive" ? { block, record } : undefined,
    };
  };
  const items = causes.map(itemOf);
  const withVerdict = (verdict: DiffVerdict): BlockDiff[] => blocks.filter((it) => it.verdict === verdict);
  const said = ({ changes }: BlockDiff, ...kinds: string[]): string[] =>
    changes.flatMap((it) => (kinds.includes(it.kind) ? it.message : []));
  const isMoved = (block: BlockDiff): boolean => said(block, "moved").length > 0;
  const hasShapes = items.some(({ label }) => label === "shapes");
  return [
    { title: "Breaking changes", items: items.filter(({ label }) => label === "breaking") },
    { title: "Old examples that no longer pass", items: failingExamplesOf(blocks) },
    {
      title: "Breaking, and not announced",
      items: grouped("unchanged", blocks, (it) => said(it, "version", "conformance-uri")),
    },
    {
      title: "Blocks",
      items: [
        ...grouped("removed", withVerdict("removed"), (it) => (isMoved(it) ? said(it, "moved") : ["no longer there"])),
        ...grouped("added", withVerdict("added"), (it) => (isMoved(it) ? [] : ["new"])),
        ...grouped("unknown", withVerdict("unknown"), ({ stuck = "" }) => [stuck]),
      ],
    },
    {
      title: `Other changes${hasShapes ? " (shapes are only tried on the old examples and the witnesses)" : ""}`,
      items: items.filter(({ label }) => label !== "breaking"),
    },
  ].filter((section) => section.items.length > 0);
}

const WIDEST_LINE = 100;

/** A witness, with each part that is short enough on one line. */
export function linesOfRecord(record: Json, head = "", margin = ""): string[] {
  const line = margin + head + previewJson(record, Number.POSITIVE_INFINITY);
  const keys = keysIn(record);
  if (line.length <= WIDEST_LINE || keys.length === 0) return [line];
  const members = keys.flatMap((key, index) => {
    const name = typeof key === "string" ? `${JSON.stringify(key)}: ` : "";
    const lines = linesOfRecord(memberAt(record, key), name, `${margin}  `);
    return index < keys.length - 1 ? lines.with(-1, `${lines.at(-1)},`) : lines;
  });
  const [open, close] = Array.isArray(record) ? "[]" : "{}";
  return [margin + head + open, ...members, margin + close];
}
