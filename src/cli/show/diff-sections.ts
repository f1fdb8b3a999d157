import type { BlockDiff, DiffCause, DiffChange, DiffResult, DiffVerdict } from "../../check/diff/result.js";
import { count } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";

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
const MOST_PATHS = 4;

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

function reachOf(reached: BlockDiff[]): Item["details"] {
  return (["blocks", "profiles"] as const).flatMap((name): Item["details"] => {
    const paths = reached.filter(({ isProfile }) => isProfile === (name === "profiles")).map(({ block }) => block);
    const names = paths.map((path) => path.split("/").at(-1) as string);
    const isShort = paths.length > MOST_PATHS && new Set(names).size === names.length;
    return paths.length > 0 ? [[name, isShort ? names : paths]] : [];
  });
}

/** One item for all the blocks of which the same is said. */
function grouped(label: string, blocks: BlockDiff[], messagesOf: (block: BlockDiff) => string[]): Item[] {
  const groups = new Map<string, BlockDiff[]>();
  for (const block of blocks) for (const it of messagesOf(block)) groups.set(it, [...(groups.get(it) ?? []), block]);
  return [...groups].map(([message, reached]) => ({ label, message, details: reachOf(reached) }));
}

export function sectionsOf({ blocks, causes }: DiffResult): Section[] {
  const byPath = new Map(blocks.map((it) => [it.block, it]));
  const itemOf = (cause: DiffCause): Item => {
    const shown = byPath.get(cause.shownBy ?? "");
    const isBreak = shown?.verdict === "breaking";
    return {
      label: isBreak ? "breaking" : shown ? "additive" : (cause.effect ?? cause.kind),
      message: cause.message,
      details: [...linesOf(cause), ...reachOf(cause.blocks.flatMap((path) => byPath.get(path) ?? []))],
      witness: isBreak ? { block: shown.block, record: shown.witness as Json } : undefined,
    };
  };
  const items = causes.map(itemOf);
  const judged = (verdict: DiffVerdict): BlockDiff[] => blocks.filter((it) => it.verdict === verdict);
  const said = ({ changes }: BlockDiff, ...kinds: string[]): string[] =>
    changes.flatMap((it) => (kinds.includes(it.kind) ? it.message : []));
  const isMoved = (block: BlockDiff): boolean => said(block, "moved").length > 0;
  const hasShapes = items.some(({ label }) => label === "shapes");
  return [
    { title: "Breaking changes", items: items.filter(({ label }) => label === "breaking") },
    {
      title: "Old examples that no longer pass",
      items: blocks.flatMap(({ block, failingExamples }) =>
        failingExamples.map(
          ({ example, message }): Item => ({
            label: "fails",
            message,
            details: [["example", [`${block}/${example}`]]],
          }),
        ),
      ),
    },
    {
      title: "Breaking, and not announced",
      items: grouped("unchanged", blocks, (it) => said(it, "version", "conformance-uri")),
    },
    {
      title: "Blocks",
      items: [
        ...grouped("removed", judged("removed"), (it) => (isMoved(it) ? said(it, "moved") : ["no longer there"])),
        ...grouped("added", judged("added"), (it) => (isMoved(it) ? [] : ["new"])),
        ...grouped("unknown", judged("unknown"), ({ stuck = "" }) => [stuck]),
      ],
    },
    {
      title: `Other changes${hasShapes ? " (shapes are only tried on the old examples and the witnesses)" : ""}`,
      items: items.filter(({ label }) => label !== "breaking"),
    },
  ].filter((section) => section.items.length > 0);
}
