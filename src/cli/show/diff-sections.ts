import { groupedBy } from "../../cache.js";
// What a report says, in full. Text and Markdown show the same items.
import type { BlockDiff, DiffCause, DiffChange, DiffResult } from "../../check/diff/result.js";
import { overallVerdict, VERDICTS } from "../../check/diff/verdicts.js";
import { count } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";

export interface Witness {
  /** What it shows, after the word "witness". */
  caption: string;
  record: Json;
  /** Of the part that matters. */
  pointer?: string;
  triples?: DiffCause["triples"];
}

/** One thing that a report says. */
export interface Item {
  label: string;
  message: string;
  /** Items with the same kind may be told together. */
  kind?: string;
  places?: Pick<DiffChange, "old" | "new">;
  /** What it reaches: blocks, profiles or examples, each by its path. */
  lists: [name: string, paths: string[]][];
  /** Those of a query that differ. */
  lines?: string[];
  witness?: Witness;
  /** Whether its message speaks for other items too. */
  isJoined?: boolean;
}

export interface Section {
  title: string;
  items: Item[];
}

const renameOf = ({ changes }: BlockDiff): DiffChange | undefined => changes.find(({ kind }) => kind === "moved");

/** A block counts by the worst of its schema, shapes and meaning, and once if it was renamed. */
export function summaryOf({ blocks }: DiffResult): string {
  const counted = blocks.filter((it) => !(it.verdict === "added" && renameOf(it)));
  const wordOf = (block: BlockDiff): string =>
    block.changes.some(({ kind }) => kind === "source")
      ? "broken"
      : renameOf(block)
        ? "renamed"
        : overallVerdict(block);
  const groups = groupedBy(counted, wordOf);
  const said = ["broken", ...VERDICTS.toSpliced(1, 0, "renamed" as never)].flatMap((word) =>
    groups.has(word) ? `${groups.get(word)?.length} ${word}` : [],
  );
  return `${count(counted.length, "block")}${said.length > 0 ? `: ${said.join(", ")}` : ""}`;
}

function reachOf(reached: BlockDiff[]): Item["lists"] {
  return (["blocks", "profiles"] as const).flatMap((name): Item["lists"] => {
    const paths = reached.filter(({ isProfile }) => isProfile === (name === "profiles")).map(({ block }) => block);
    return paths.length > 0 ? [[name, [...new Set(paths)]]] : [];
  });
}

/** A message without its names and numbers, and without the place of what it speaks of. */
function kindOf(message: string): string {
  return message
    .replace(/`[^`]*`|"[^"]*"|\d+/g, "_")
    .replace(/(an item of|the item that|a further property of) | must contain/g, "")
    .replace(/ (of|in|within) (a |a value of |a record of |a node with |what the query of )?_( selects)?/g, "")
    .replace(/(,| or| and) _( more)?/g, "")
    .replace(/^(the value|a record)\b/, "_")
    .replace(/^.*(?=: that is now)|^(a value of|a node with|a|what the query of) (?=_)| selects|,? within .*/g, "")
    .replace(/\b(now|no longer) (be|contain|restricts|has to be|have at \w+) .*/, "$1 $2");
}

/** One item for all the blocks of which the same is said. */
function itemsOf(label: string, blocks: BlockDiff[], saidOf: (block: BlockDiff) => Omit<DiffChange, "kind">[]): Item[] {
  const said = blocks.flatMap((block) => saidOf(block).map((change) => ({ block, change })));
  const keyOf = ({ change }: (typeof said)[number]): string =>
    `${change.message} ${change.new && describePlace(change.new)}`;
  return [...groupedBy(said, keyOf).values()].map((all) => {
    const { message, new: place } = all[0].change;
    return {
      label,
      message,
      kind: kindOf(message),
      places: { new: place },
      lists: reachOf(all.map(({ block }) => block)),
    };
  });
}

/** One item for all the examples with the same fault. */
function failingExamplesOf(blocks: BlockDiff[]): Item[] {
  const all = blocks.flatMap(({ block, failingExamples }) =>
    failingExamples.map(({ example, message }) => ({ message, path: `${block}/${example}` })),
  );
  return [...groupedBy(all, ({ message }) => message)].map(([message, same]) => ({
    label: "fails",
    message,
    kind: "",
    lists: [["examples", same.map(({ path }) => path)]],
  }));
}

function labelOf({ breaks, effect, kind, renamed, lines }: DiffCause, reached: BlockDiff[]): string {
  if (breaks) return "breaking";
  if (renamed) return "renamed";
  // Without a witness, nothing says which way a query has changed.
  const isOpen = kind === "shapes" && (lines || reached.some(({ aspects }) => aspects.shapes.verdict === "unknown"));
  if (!effect || (effect === "stricter" && isOpen)) return "unknown";
  return kind === "shapes" && effect === "unchecked" ? "advice" : effect;
}

function witnessOf({ kind, shownBy, witness, witnessIs, pointer, triples }: DiffCause): Witness | undefined {
  if (witness === undefined) return undefined;
  const captions: Record<string, string> = {
    term: `valid for ${shownBy}, with other triples now`,
    shapes: `valid for ${shownBy} and its shapes before, and not now`,
  };
  return {
    caption: witnessIs ?? captions[kind] ?? `valid for ${shownBy} before and not now`,
    record: witness,
    pointer,
    triples,
  };
}

/** The warnings, but for those that are told as broken sources. */
export function slipsOf({ blocks, diagnostics }: DiffResult): Item[] {
  const broken = blocks.flatMap(({ changes }) => changes.filter(({ kind }) => kind === "source"));
  return diagnostics
    .filter(({ message }) => !broken.some((it) => message.endsWith(it.message)))
    .map(({ code, message, file, line }) => ({
      label: "warning",
      message,
      kind: code,
      places: file ? { new: { file, line } } : undefined,
      lists: [],
    }));
}

export function sectionsOf({ blocks, causes }: DiffResult): Section[] {
  const byPath = new Map(blocks.map((it) => [it.block, it]));
  const items = causes.map((cause): Item => {
    // The block whose file was edited comes first, since a long list is cut.
    const isHome = (path: string): number => Number(cause.new?.file.includes(`/${path}/`) ?? false);
    const reached = cause.blocks.toSorted((a, b) => isHome(b) - isHome(a)).flatMap((path) => byPath.get(path) ?? []);
    const label = labelOf(cause, reached);
    return {
      label,
      message:
        cause.kind === "shapes" && !cause.message.startsWith("the shapes")
          ? `in the shapes, ${cause.message}`
          : cause.message,
      kind: `${cause.kind} ${kindOf(cause.message)}`,
      places: cause,
      lists: reachOf(reached),
      lines: cause.lines,
      // The record that a new optional property refuses would only raise a false alarm.
      witness: label === "breaking" ? witnessOf(cause) : undefined,
    };
  });
  const labelled = (...labels: string[]): Item[] => labels.flatMap((it) => items.filter(({ label }) => label === it));
  const said =
    (...kinds: string[]) =>
    (block: BlockDiff) =>
      block.changes.filter(({ kind }) => kinds.includes(kind));
  const unplaced = (block: BlockDiff) => said("version", "conformance-uri")(block).map(({ message }) => ({ message }));
  const withVerdict = (verdict: string): BlockDiff[] => blocks.filter((it) => it.verdict === verdict && !renameOf(it));
  const renames = blocks.flatMap((block): Item[] => {
    const { message = "", renamed } = (block.verdict === "removed" && renameOf(block)) || {};
    const told = `the block \`${renamed?.from}\` is ${message.replace(/^moved/, "renamed")}`;
    return renamed ? [{ label: "renamed", message: told, kind: "block", lists: [] }] : [];
  });
  const whyUnknown = (block: BlockDiff) => {
    const reasons = [block, ...Object.values(block.aspects)].flatMap(({ stuck }) => stuck ?? []);
    const isTold = (reason: string): boolean => block.changes.some(({ message }) => reason.includes(message));
    return [...new Set(reasons)].filter((it) => !isTold(it)).map((message) => ({ message }));
  };
  const isBreak = (block: BlockDiff): boolean => /breaking|removed/.test(overallVerdict(block));
  const announcement = ({ announced, passed }: BlockDiff) =>
    announced ? [{ message: passed ? announced : `${announced}, so \`--allow-versioned\` would accept it` }] : [];
  return [
    { title: "Sources that no longer work", items: itemsOf("broken", blocks, said("source")) },
    { title: "Breaking changes", items: labelled("breaking") },
    { title: "Now allowed", items: labelled("looser") },
    {
      title: "Blocks",
      items: [
        ...renames,
        ...itemsOf("removed", withVerdict("removed"), () => [{ message: "no longer there" }]),
        ...itemsOf("added", withVerdict("added"), () => [{ message: "new" }]),
      ],
    },
    { title: "Not decided", items: [...labelled("unknown"), ...itemsOf("unknown", blocks, whyUnknown)] },
    { title: "Old examples that no longer pass", items: failingExamplesOf(blocks) },
    { title: "Breaking, and not announced", items: itemsOf("unchanged", blocks, unplaced) },
    { title: "Breaking, and announced", items: itemsOf("versioned", blocks.filter(isBreak), announcement) },
    { title: "Other changes", items: labelled("renamed", "stricter", "additive", "advice", "indirect", "unchecked") },
  ].filter((section) => section.items.length > 0);
}
