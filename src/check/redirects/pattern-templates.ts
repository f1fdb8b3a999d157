import type { Part, Pattern } from "./pattern.js";

/** A place where a pattern takes any of many texts. `fillers` are some of them, the most ordinary first. */
export interface Hole {
  fillers: string[];
}

/** One way through a pattern's alternatives and optional parts. */
export type Template = (string | Hole)[];

const MAX_TEMPLATES = 200;
const MAX_REPEATS = 256;
const SMALL_SET = 4;
const CHARACTERS = [
  ..."a1Z7z0_-.~/bcdefghijklmnopqrstuvwxyABCDEFGHIJKLMNOPQRSTUVWXY2345689 !\"#$%&'()*+,:;<=>?@[]^{|}",
];
// Unlike each other in length, depth and alphabet, so that a narrower pattern is unlikely to take them all.
const WORDS = ["sample", "other", "1", "27", "1.0", "Sample_2.x-y", "a/b", "a/b/c/d/e/f/g.h/", "~", "Z", ""];

export const FILLINGS = WORDS.length + 2;

function membersOf({ source }: Part, candidates: string[]): string[] {
  try {
    const whole = new RegExp(`^(?:${source})$`, "s");
    return candidates.filter((candidate) => whole.test(candidate));
  } catch {
    // A back-reference means nothing outside its pattern.
    return [];
  }
}

function templatesOfRepeat(repeat: Part & { kind: "repeat" }): Template[] {
  const once = templatesOfPart(repeat.part);
  if (repeat.max === 1) return repeat.min === 0 ? [[], ...once] : once;
  const units = once.flatMap((template) => [fill(template, 0), fill(template, 1)]).slice(0, SMALL_SET);
  const counts = [Math.max(repeat.min, 1), Math.min(repeat.max, repeat.min + 7)].filter((it) => it <= MAX_REPEATS);
  const repeats = counts.flatMap((times) => units.map((unit) => unit.repeat(times)));
  return [[{ fillers: [...new Set([...membersOf(repeat, WORDS), ...repeats])] }]];
}

function templatesOfSequence(parts: Part[]): Template[] {
  let templates: Template[] = [[]];
  for (const part of parts) {
    const endings = templatesOfPart(part);
    templates = endings.flatMap((end) => templates.map((start) => [...start, ...end])).slice(0, MAX_TEMPLATES);
  }
  return templates;
}

function templatesOfPart(part: Part): Template[] {
  if (part.kind === "text") return [[part.text]];
  if (part.kind === "assertion") return [[]];
  if (part.kind === "group") return part.options.flatMap(templatesOfSequence).slice(0, MAX_TEMPLATES);
  if (part.kind === "repeat") return templatesOfRepeat(part);
  // A lone dot, as in "1.0", is nearly always a dot that lacks its backslash.
  if (part.source === ".") return [["."]];
  const members = membersOf(part, CHARACTERS);
  return members.length <= SMALL_SET ? members.map((member) => [member]) : [[{ fillers: members }]];
}

export function templatesOf({ root }: Pattern): Template[] {
  return templatesOfPart(root);
}

export function isHole(piece: string | Hole): piece is Hole {
  return typeof piece !== "string";
}

/** The template's text with the nth filler in each hole. Lookarounds are not heeded, so test it before use. */
export function fill(template: Template, nth: number): string {
  return template.map((piece) => (isHole(piece) ? (piece.fillers[nth % piece.fillers.length] ?? "") : piece)).join("");
}

/** Texts that a pattern matches, as unlike each other as it allows. */
export function variedMatchesOf(pattern: Pattern): string[] {
  const filled = templatesOf(pattern).flatMap((template) =>
    Array.from({ length: FILLINGS }, (_, n) => fill(template, n)),
  );
  const varied = [...new Set(filled)].flatMap((text) => [text, text.toUpperCase(), `${text}~/a/b/c`, `a/b/c/~${text}`]);
  return [...new Set(varied)].filter((text) => pattern.regex.test(text));
}
