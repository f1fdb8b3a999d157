import { fill, isHole, type Template } from "./pattern-templates.js";

/** A path to ask for, as bytes. */
export interface Sample {
  path: string;
  /** Where a part of the path is made up: the same path with other made-up text. */
  variant?: string;
}

const MAX_HOLES = 6;

function sampleOf(make: (nth: number) => string): Sample {
  const [path, variant] = [make(0), make(1)];
  return variant === path ? { path } : { path, variant };
}

/** The template with made-up text in its holes, if it has any. */
export function madeUpSample(template: Template): Sample {
  return sampleOf((nth) => fill(template, nth));
}

/** A run of holes in a template, to lay names over. */
export interface Slot {
  template: Template;
  span: [first: number, last: number];
  /** Whether a name has to reach into the fixed text beside the holes, as `types/person` does in `^types/(\w+)$`. */
  overlaps: boolean;
}

/** Every way to lay a name over a template, the likeliest first. */
export function slotsOf(template: Template): Slot[] {
  const holes = template.flatMap((piece, index) => (isHole(piece) ? index : [])).slice(0, MAX_HOLES);
  return holes
    .flatMap((first) => holes.filter((last) => last >= first).map((last): Slot["span"] => [first, last]))
    .sort(([a, b], [c, d]) => d - c - (b - a))
    .flatMap((span) => [true, false].map((overlaps) => ({ template, span, overlaps })));
}

/** Gives a function that puts a name into the slot, and made-up text into the other holes. */
export function placerFor(
  { template, span: [first, last], overlaps }: Slot,
  matches: (path: string) => boolean,
): (name: string) => Sample | undefined {
  const sides = [0, 1].map((nth) => [fill(template.slice(0, first), nth), fill(template.slice(last + 1), nth)]);
  const [before = "", after = ""] = sides[0] ?? [];
  const starts = [...before.matchAll(/^|(?<=[/.])/g)].map(({ index }) => before.slice(index));
  const ends = [...after.matchAll(/(?=[/.])|$/g)].map(({ index }) => after.slice(0, index));
  const middlesOf = (name: string): string[] => {
    const heads = [...starts.filter((text) => name.startsWith(text)), ""];
    const tails = ["", ...ends.filter((text) => name.endsWith(text))];
    const middles = heads.flatMap((head) => tails.map((tail) => name.slice(head.length, name.length - tail.length)));
    return middles.filter((middle) => middle !== "" && middle !== name);
  };
  return (name) =>
    (overlaps ? middlesOf(name) : [name])
      .map((middle) => sampleOf((nth) => sides[nth]?.join(middle) ?? ""))
      .find(({ path }) => matches(path));
}
