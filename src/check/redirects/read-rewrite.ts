import type { DirectiveReader } from "./directive-reader.js";
import { rewriteWordsOf } from "./directives.js";
import type { Condition, Rule } from "./htaccess.js";
import { isKnownVariable, variablesIn } from "./variables.js";

const LONG_FLAGS: Record<string, string> = {
  chain: "c",
  cookie: "co",
  discardpath: "dpi",
  env: "e",
  forbidden: "f",
  gone: "g",
  last: "l",
  nocase: "nc",
  noescape: "ne",
  nosubreq: "ns",
  novary: "nv",
  ornext: "or",
  qsappend: "qsa",
  qsdiscard: "qsd",
  redirect: "r",
  skip: "s",
  type: "t",
};
const SIMPLE_FLAGS: Record<string, Partial<Rule>> = {
  c: { chain: true },
  dpi: { discardPathInfo: true },
  end: { stop: "end" },
  f: { status: 403 },
  g: { status: 410 },
  l: { stop: "last" },
  ne: { noEscape: true },
  qsa: { query: "append" },
  qsd: { query: "discard" },
};
const FLAGS_WITHOUT_EFFECT = ["co", "nc", "ns", "t"];
const UNMODELLED_FLAGS =
  /^(b|bctls|bne|bnp|backrefnoplus|h|handler|n|next|p|proxy|pt|passthrough|qsl|qslast|unc|unsafe\w+)$/;
const NAMED_STATUSES: Record<string, number> = { "": 302, permanent: 301, temp: 302, seeother: 303 };

interface Flag {
  name: string;
  value: string;
  written: string;
}

function flagsOf(word: string | undefined, reader: DirectiveReader): Flag[] {
  if (word === undefined) return [];
  if (!/^\[.*\]$/s.test(word)) {
    const hint = "flags stand in brackets with no space, as in [R=303,L], and a comment needs a line of its own";
    reader.invalid(`"${word}" is no list of flags`, hint);
    return [];
  }
  return word
    .slice(1, -1)
    .split(",")
    .filter((written) => written !== "")
    .map((written) => {
      const [name = "", ...value] = written.trim().split("=");
      return { name: LONG_FLAGS[name.toLowerCase()] ?? name.toLowerCase(), value: value.join("="), written };
    });
}

/** Whether every variable in the text is modelled. Reports those that are not. */
function checkVariables(text: string, reader: DirectiveReader): boolean {
  const unknown = variablesIn(text).filter((name) => !isKnownVariable(name));
  for (const name of unknown) reader.unmodelled(`%{${name}}`);
  const usesMap = /\$\{[^}]*:/.test(text);
  if (usesMap) reader.unmodelled("a RewriteMap look-up");
  return unknown.length === 0 && !usesMap;
}

function readArguments(reader: DirectiveReader, needs: string): [string, string, Flag[]] | undefined {
  const [first, second, flags] = rewriteWordsOf(reader.directive.rest);
  if (first !== undefined && second !== undefined) return [first, second, flagsOf(flags, reader)];
  reader.invalid(`${reader.directive.name} needs ${needs}`);
  return undefined;
}

export function readCondition(reader: DirectiveReader): Condition | undefined {
  const [input, test, flags] = readArguments(reader, "a text to test and a pattern") ?? [];
  if (input === undefined || test === undefined || !flags) return undefined;
  for (const { name, written } of flags) {
    if (!["nc", "or", "nv"].includes(name)) reader.invalid(`[${written}] is no flag of RewriteCond`);
  }
  const has = (flag: string): boolean => flags.some(({ name }) => name === flag);
  const text = test.replace(/^!/, "");
  const isComparison = /^=./.test(text);
  const condition: Condition = { input, negated: text !== test, or: has("or"), captures: !isComparison };
  if (input.toLowerCase() === "expr") reader.unmodelled("RewriteCond expr");
  else if (/^(-[dfFhlLsUx]$|-(eq|ge|gt|le|lt|ne).|[<>].)/.test(text)) reader.unmodelled(`the test "${text}"`);
  else if (checkVariables(input, reader)) {
    const exactly = `^${text.replace(/^=(""$)?/, "").replace(/\W/g, "\\$&")}$`;
    condition.pattern = reader.pattern(isComparison ? exactly : text, has("nc"));
  }
  return condition;
}

function applyFlag(rule: Rule, { name, value, written }: Flag, reader: DirectiveReader): void {
  if (name === "r") {
    rule.status = NAMED_STATUSES[value.toLowerCase()] ?? Number.parseInt(value, 10);
    if (!(rule.status >= 100 && rule.status < 600)) reader.invalid(`[${written}] names no HTTP status`);
  } else if (name === "s") rule.skip = Number.parseInt(value, 10) || 0;
  else if (name === "e") {
    rule.assignments.push(value);
    if (!checkVariables(value, reader)) rule.isModelled = false;
  } else if (Object.hasOwn(SIMPLE_FLAGS, name)) Object.assign(rule, SIMPLE_FLAGS[name]);
  else if (UNMODELLED_FLAGS.test(name)) {
    reader.unmodelled(`the flag [${written}]`);
    rule.isModelled = false;
  } else if (!FLAGS_WITHOUT_EFFECT.includes(name)) reader.invalid(`[${written}] is no flag of RewriteRule`);
}

export function readRule(reader: DirectiveReader, conditions: Condition[]): Rule | undefined {
  const [test, substitution, flags] = readArguments(reader, "a pattern and a target") ?? [];
  if (test === undefined || substitution === undefined || !flags) return undefined;
  const ignoreCase = flags.some(({ name }) => name === "nc");
  const rule: Rule = {
    place: reader.directive.place,
    pattern: reader.pattern(test.replace(/^!/, ""), ignoreCase),
    negated: test.startsWith("!"),
    conditions,
    substitution,
    assignments: [],
    isModelled: checkVariables(substitution, reader),
  };
  for (const flag of flags) applyFlag(rule, flag, reader);
  return rule;
}
