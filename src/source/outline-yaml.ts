import yaml from "js-yaml";
import { LIMITS } from "../diagnostics/limits.js";
import type { Span } from "../diagnostics/place.js";
import type { Outline } from "./outline.js";
import { JSON_VALUES, WrittenScalar } from "./yaml-scalars.js";

interface ParsedNode extends Span {
  kind: string | null;
  result: unknown;
  children: ParsedNode[];
}

export interface YamlSurvey {
  outline: Outline;
  duplicates: { key: string; offset: number; firstOffset: number; isSame: boolean }[];
  /** Offsets of keys that are lists or maps. */
  complexKeys: number[];
}

const BLANK = /(?:\s+|#[^\r\n]*)*/y;

function skipBlank(text: string, offset: number): number {
  BLANK.lastIndex = offset;
  return BLANK.test(text) ? BLANK.lastIndex : offset;
}

/** js-yaml reports each node that it opens and closes. Positions come from the parser that gave the values. */
function parseNodes(text: string): ParsedNode | undefined {
  const open: ParsedNode[] = [{ start: 0, end: 0, kind: null, result: null, children: [] }];
  const listener = (event: string, { position, kind, result }: yaml.State): void => {
    if (event === "open") {
      open.push({ start: position, end: position, kind: null, result: null, children: [] });
      return;
    }
    const node = open.pop() as ParsedNode;
    const start = skipBlank(text, node.start);
    if (start < position) node.start = start;
    // A node is first tried as the key of a map; when it is none, it closes twice.
    const [only] = node.children;
    const closed = only && only.result === result && node.children.length === 1 ? only : { ...node, kind, result };
    if (closed !== only) {
      const last = node.children.findLast((child) => child.end > child.start);
      const isBlock = last && !/^(?:[&!]\S*\s+)*[[{]/.test(text.slice(start, last.start));
      closed.end = isBlock ? last.end : node.start + text.slice(node.start, position).trimEnd().length;
      if (start >= position) closed.end = closed.start;
    }
    open.at(-1)?.children.push(closed);
  };
  const options = { schema: JSON_VALUES, json: true, listener, maxDepth: LIMITS.nestingDepth };
  yaml.load(text, options);
  return open[0]?.children[0];
}

/**
 * Compares parsed values, with a budget for all calls together; past it, they count as different. A value that a later
 * key replaces is not held to the limit on aliases, so it may be vast or hold itself.
 */
function sameness(budget: number): (one: unknown, other: unknown) => boolean {
  return (one, other) => {
    const pairs = [[one, other]];
    for (const [a, b] of pairs) {
      if (a === b) continue;
      if (budget < 0 || !a || !b || typeof a !== "object" || typeof b !== "object") return false;
      const [keys, otherKeys] = [Object.keys(a), Object.keys(b)];
      budget -= 1 + keys.length + otherKeys.length;
      if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || keys.length !== otherKeys.length) return false;
      for (const key of keys) {
        if (!Object.hasOwn(b, key)) return false;
        pairs.push([Reflect.get(a, key), Reflect.get(b, key)]);
      }
    }
    return true;
  };
}

export function surveyYaml(text: string): YamlSurvey {
  const duplicates: YamlSurvey["duplicates"] = [];
  const complexKeys: number[] = [];
  const areSame = sameness(8 * text.length + 3 * LIMITS.aliasedValues);
  const spanOf = ({ start, end }: Span): Span => ({ start, end });

  const pairs = (children: ParsedNode[]): Map<string, Outline> => {
    const members = new Map<string, Outline>();
    const values = new Map<string, unknown>();
    for (let index = 0; index < children.length; index++) {
      const key = children[index] as ParsedNode;
      if (key.end === key.start) continue;
      const value = text[skipBlank(text, key.end)] === ":" ? children[++index] : undefined;
      const { result } = key;
      if (typeof result === "object" && result && !(result instanceof WrittenScalar)) complexKeys.push(key.start);
      const name = result instanceof WrittenScalar ? result.text : String(result);
      const first = members.get(name)?.key;
      if (first && name !== "<<") {
        const isSame = areSame(values.get(name), value?.result);
        duplicates.push({ key: name, offset: key.start, firstOffset: first.start, isSame });
      }
      values.set(name, value?.result);
      members.set(name, { ...outlineOf(value ?? key), key: spanOf(key) });
    }
    return members;
  };

  const items = ({ children, result }: ParsedNode): Map<string, Outline> => {
    const members = new Map<string, Outline>();
    let next = 0;
    for (const [index, item] of (result as unknown[]).entries()) {
      const child = children[next];
      if (child && child.result === item) {
        members.set(String(index), outlineOf(child));
        next++;
      } else if (child && item !== null) {
        // `[key: value]` makes a map that is no node of its own.
        members.set(String(index), { value: spanOf(child), members: pairs(children.slice(next, next + 2)) });
        next += 2;
      }
    }
    return members;
  };

  const outlineOf = (node: ParsedNode): Outline => {
    if (node.kind === "mapping") return { value: spanOf(node), members: pairs(node.children) };
    return { value: spanOf(node), members: node.kind === "sequence" ? items(node) : undefined };
  };

  const root = parseNodes(text);
  return { outline: root ? outlineOf(root) : { value: { start: 0, end: 0 } }, duplicates, complexKeys };
}
