import { cached } from "../cache.js";
import { type PatternNode, patternTree } from "./pattern-tree.js";

/** A bit for each ASCII character, one for all the others, and one for the end of the text. */
type Characters = bigint;
const BEYOND_ASCII = 1n << 128n;
const END = 1n << 129n;
const ANY = END - 1n;

/** Some milliseconds at the worst. */
const QUICK_STEPS = 1e7;

interface Part {
  /** What it can start with. */
  first: Characters;
  canBeEmpty: boolean;
  /** At most how many ways through it survive the next character, in a text of this length. */
  ways(next: Characters, length: number): number;
}

const startOf = (part: Part, next: Characters): Characters => part.first | (part.canBeEmpty ? next : 0n);
const firstOf = (parts: Part[]): Characters => parts.reduce((all, { first }) => all | first, 0n);

function oneOf(set: string, flags: string): Part {
  const test = new RegExp(set, flags);
  let first = flags.includes("i") || /^\.|^\[\^|\\[DpPsSuWx]|[^ -~]/.test(set) ? BEYOND_ASCII : 0n;
  for (let code = 0; code < 128; code++) if (test.test(String.fromCharCode(code))) first |= 1n << BigInt(code);
  return { first, canBeEmpty: false, ways: () => 1 };
}

function sequence(parts: Part[]): Part {
  const solid = parts.findIndex(({ canBeEmpty }) => !canBeEmpty);
  return {
    first: firstOf(solid < 0 ? parts : parts.slice(0, solid + 1)),
    canBeEmpty: solid < 0,
    ways(next, length) {
      let [ways, after] = [1, next];
      for (const part of parts.toReversed()) [ways, after] = [ways * part.ways(after, length), startOf(part, after)];
      return ways;
    },
  };
}

function choice(branches: Part[]): Part {
  return {
    first: firstOf(branches),
    canBeEmpty: branches.some(({ canBeEmpty }) => canBeEmpty),
    ways(next, length) {
      let seen = 0n;
      let overlap = branches.filter(({ canBeEmpty }) => canBeEmpty).length > 1;
      for (const branch of branches) {
        overlap ||= (seen & startOf(branch, next)) !== 0n;
        seen |= startOf(branch, next);
      }
      const each = branches.map((branch) => branch.ways(next, length));
      return each.reduce((all, ways) => (overlap ? all + ways : Math.max(all, ways)));
    },
  };
}

function repeated(part: Part, least: number, most: number): Part {
  return {
    first: part.first,
    canBeEmpty: least === 0 || part.canBeEmpty,
    ways(next, length) {
      const rounds = Math.min(most, least + length);
      const canStopEarly = part.canBeEmpty || (part.first & next) !== 0n;
      const each = part.ways(most > 1 ? next | part.first : next, length) * (part.canBeEmpty ? 2 : 1);
      return (canStopEarly ? rounds - least + 1 : 1) * each ** rounds;
    },
  };
}

function partOf(node: PatternNode, flags: string): Part {
  if (node.type === "Alternative") return sequence(node.elements.map((element) => partOf(element, flags)));
  if (node.type === "Quantifier") return repeated(partOf(node.element, flags), node.min, node.max);
  if (node.type === "Backreference") return { first: ANY, canBeEmpty: true, ways: (_, length) => length };
  if (!("alternatives" in node)) {
    if (node.type !== "Assertion") return oneOf(node.raw, flags);
    return node.kind === "end" ? { first: END, canBeEmpty: false, ways: () => 1 } : sequence([]);
  }
  const innerFlags = node.type === "Group" && node.modifiers ? "isu" : flags;
  const inner = choice(node.alternatives.map((alternative) => partOf(alternative, innerFlags)));
  if (node.type !== "Assertion") return inner;
  // A lookaround reads the text again from where it stands. A lookbehind reads backwards, where `first` tells nothing.
  const ways = (_: Characters, length: number): number =>
    node.kind === "lookbehind" ? Number.POSITIVE_INFINITY : inner.ways(0n, length) * length;
  return { first: ANY, canBeEmpty: true, ways };
}

const lengths = new WeakMap<RegExp, number>();

/**
 * Up to this length, no text makes a pattern backtrack for long. It errs on the short side, and spares most matches
 * the cost of a time limit.
 */
export function quickLengthOf(pattern: RegExp, load: (name: string) => unknown): number {
  return cached(lengths, pattern, () => {
    const tree = patternTree(pattern, load);
    if (!tree) return -1;
    const whole = partOf(tree, pattern.flags);
    const isAnchored = tree.alternatives.every(({ raw }) => raw[0] === "^");
    const steps = (length: number): number => whole.ways(0n, length) * length ** (isAnchored ? 1 : 2);
    let quick = -1;
    for (let length = 4; steps(length) <= QUICK_STEPS; length = Math.ceil(length * 1.5)) quick = length;
    return quick;
  });
}
