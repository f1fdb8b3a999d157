import { groupedBy } from "../../cache.js";
// How much of a report is shown: all of it, or changes of one kind together, within a number of lines.
import { count } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { valueAt } from "../../json/pointer.js";
import { measureJson, previewJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import { keysIn, memberAt } from "../../reason/members.js";
import { joined } from "./diff-joined.js";
import type { Item, Section, Witness } from "./diff-sections.js";

/** One item, or a group of them, as it is printed. */
export interface Entry {
  label: string;
  message: string;
  /** The other messages of a group, each with its place. */
  others: [message: string, place?: string][];
  details: [name: string, values: string[]][];
  /** Lines that are shown as they are: a witness, triples, or the lines of a query. */
  listings: { caption: string; language: string; lines: string[] }[];
}

export interface Part {
  title: string;
  entries: Entry[];
  /** What is only counted. */
  note?: string;
}

/** How much a group may show. */
interface Room {
  messages: number;
  witnessLines: number;
  /** The characters of a list of names. */
  listWidth: number;
  /** Whether its places and reach get lines of their own. */
  isSpread: boolean;
  /** Whether only a break says what it reaches. */
  isBare?: boolean;
}

const ALL = Number.POSITIVE_INFINITY;
const ROOMS: Room[] = [
  { messages: 6, witnessLines: 8, listWidth: 100, isSpread: true },
  { messages: 4, witnessLines: 4, listWidth: 100, isSpread: true },
  { messages: 4, witnessLines: 1, listWidth: 60, isSpread: false },
  { messages: 2, witnessLines: 1, listWidth: 60, isSpread: false },
  { messages: 1, witnessLines: 1, listWidth: 60, isSpread: false, isBare: true },
];
const WIDEST_LINE = 100;
const LONGEST_LINE = 400;
/** A longer list gives names, not paths. */
const MAX_PATHS = 4;

/** A witness, with each part that is short enough on one line. */
function linesOfRecord(record: Json, head = "", margin = ""): string[] {
  const line = margin + head + previewJson(record, ALL);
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

const cut = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1).replace(/\p{Cs}$/u, "")}…` : text;

function firstOf(lines: string[], most: number): string[] {
  return lines.length > most + 1
    ? [...lines.slice(0, most), `… and ${count(lines.length - most, "more line")}`]
    : lines;
}

/** A record that is too long is shown by the part that matters. */
function listingsOf({ caption, record, pointer, triples }: Witness, most: number): Entry["listings"] {
  let [lines, title] = [linesOfRecord(record), `witness, ${caption}`];
  if (lines.length > most) {
    const whole = previewJson(record, ALL);
    const part = pointer && whole.length > 2 * WIDEST_LINE ? valueAt(record, pointer) : undefined;
    if (whole.length > 2 * WIDEST_LINE) title += `, ${part === undefined ? "cut short" : `at ${pointer}`}`;
    lines = [previewJson(part === undefined ? record : part, 2 * WIDEST_LINE)];
  }
  const [old = [], now = []] = [triples?.old, triples?.new].map((all) => all?.slice(0, Math.ceil(most / 4)));
  const changed = [...old.map((it) => `- ${it}`), ...now.map((it) => `+ ${it}`)];
  return [
    { caption: title, language: "json", lines },
    ...(changed.length > 0 ? [{ caption: "triples", language: "diff", lines: changed }] : []),
  ];
}

function shortened(paths: string[], width: number): string[] {
  const names = paths.map((path) => path.split("/").at(-1) as string);
  const isLong = paths.length > MAX_PATHS || paths.join(", ").length > width;
  const all = isLong && new Set(names).size === names.length ? names : paths;
  let shown = 1;
  while (shown < all.length && all.slice(0, shown + 1).join(", ").length <= width) shown++;
  return shown < all.length ? [...all.slice(0, shown), `and ${all.length - shown} more`] : all;
}

function entryOf(group: [Item, ...Item[]], { messages, witnessLines, listWidth, isSpread, isBare }: Room): Entry {
  const sizeOf = ({ witness }: Item): number => (witness ? measureJson(witness.record).bytes : Number.MAX_SAFE_INTEGER);
  // The witness belongs to the message at the head.
  const head = group.reduce((best, it) => (sizeOf(it) < sizeOf(best) ? it : best));
  const byMessage = [...groupedBy([head, ...group.filter((it) => it !== head)], ({ message }) => message).values()];
  const placeOf = ({ places }: Item): string | undefined => {
    const place = places?.new ?? places?.old;
    return place && describePlace(place);
  };
  const timesOf = ([{ message, isJoined }, ...rest]: [Item, ...Item[]]): string =>
    rest.length > 0 && !isJoined ? `${message} (in ${rest.length + 1} places)` : message;
  // No check fails for a widening, so only a reader can catch one that was not meant.
  const most = head.label === "looser" && !isBare ? 2 * messages : messages;
  const shown = byMessage.slice(1, byMessage.length > most + 1 || isBare ? most : undefined);
  const left = byMessage.slice(1 + shown.length);
  const names = [...new Set(left.flatMap(([{ message }]) => /`[^`]*`/.exec(message)?.[0] ?? []))];
  const about =
    names.length > 0
      ? `, about ${shortened(
          names.map((it) => it.replaceAll("/", "\0")),
          listWidth,
        )
          .join(", ")
          .replaceAll("\0", "/")}`
      : "";
  const lists = [
    ...groupedBy(
      group.flatMap((it) => it.lists),
      ([name]) => name,
    ),
  ].map(([name, all]): Entry["details"][number] => {
    const paths = [...new Set(all.flatMap(([, it]) => it))];
    return [paths.length === 1 && name === "examples" ? "example" : name, shortened(paths, listWidth)];
  });
  const sides =
    isSpread && group.length === 1 ? (["old", "new"] as const) : ([head.places?.new ? "new" : "old"] as const);
  const places = sides.flatMap((side): Entry["details"] =>
    head.places?.[side] ? [[side, [describePlace(head.places[side])]]] : [],
  );
  const lines = group.find((it) => it.lines)?.lines;
  const rest = left.length > 0 ? `and ${left.flat().length} more of this kind${about}` : "";
  return {
    label: head.label,
    message: timesOf(byMessage[0] as [Item]) + (isBare && rest ? `; ${rest}` : ""),
    others: [
      ...shown.map((same): Entry["others"][number] => [timesOf(same), placeOf(same[0])]),
      ...(rest && !isBare ? [[rest] as [string]] : []),
    ],
    details: isBare && head.places && head.label !== "breaking" ? places : [...places, ...lists],
    listings: [
      ...(lines
        ? [{ caption: "the query's lines", language: "diff", lines: firstOf(lines, Math.max(witnessLines, 4)) }]
        : []),
      ...(head.witness ? listingsOf(head.witness, witnessLines) : []),
    ],
  };
}

/** Every item by itself, with nothing cut. */
export function inFull(sections: Section[]): Part[] {
  const room = { messages: ALL, witnessLines: ALL, listWidth: ALL, isSpread: true };
  return sections.map(({ title, items }) => ({ title, entries: items.map((it) => entryOf([it], room)) }));
}

function bounded(entry: Entry): Entry {
  const short = (text: string): string => cut(text, LONGEST_LINE);
  return {
    label: entry.label,
    message: short(entry.message),
    others: entry.others.map(([message, place]) => [short(message), place && short(place)]),
    details: entry.details.map(([name, values]) => [name, values.map(short)]),
    listings: entry.listings.map((it) => ({ ...it, caption: short(it.caption), lines: it.lines.map(short) })),
  };
}

/**
 * Changes of one kind together, each group with one witness. What a group shows shrinks until the report fits; then
 * the longest section gives up its last groups, so that no section is lost.
 * @param print gives the text, or undefined where it is too long
 */
export function inBrief(sections: Section[], print: (parts: Part[], isTight: boolean) => string | undefined): string {
  const grouped = sections.map(({ title, items }) => {
    const listed = items.filter(({ label }) => label !== "indirect");
    const indirect = items.length - listed.length;
    const counts =
      indirect > 0 ? [`${count(indirect, "indirect change")}, in a condition or without an effect alone`] : [];
    const reachOf = (group: Item[]): number =>
      new Set(group.flatMap(({ lists }) => lists.flatMap(([, it]) => it))).size;
    // Of the groups with one label, the one that reaches the most blocks comes first.
    const groups = [...groupedBy(listed, ({ label }) => label).values()].flatMap((same) =>
      [...groupedBy(same, (it) => `${it.kind ?? it.message} ${it.lines}`).values()].sort(
        (a, b) => reachOf(b) - reachOf(a),
      ),
    );
    return { title, counts, groups, shown: groups.length };
  });
  for (let attempt = 0; ; attempt++) {
    const room = ROOMS[Math.min(attempt, ROOMS.length - 1)] as Room;
    const parts = grouped.map(({ title, counts, groups, shown }): Part => {
      const left = groups.slice(shown).flat().length;
      const notes = [...(left > 0 ? [count(left, "more change")] : []), ...counts];
      const entries = groups.slice(0, shown).map((group) => bounded(entryOf(joined(group), room)));
      return { title, entries, note: notes.length > 0 ? `not shown: ${notes.join("; ")}` : undefined };
    });
    const text = print(parts, !room.isSpread);
    if (text !== undefined) return text;
    if (attempt < ROOMS.length - 1) continue;
    // Breaks and what is now allowed matter most, and keep more of their groups.
    const weightOf = ({ shown, groups }: (typeof grouped)[number]): number =>
      shown === 0 ? 0 : (shown - 1) / (/^(breaking|looser)$/.test(groups[0]?.[0].label ?? "") ? 3 : 1) + 1;
    const longest = grouped.reduce((most, it) => (weightOf(it) > weightOf(most) ? it : most));
    longest.shown = Math.min(longest.shown - 1, 60);
  }
}
