import { groupedBy } from "../cache.js";
import { type Diagnostic, distinct, error } from "../diagnostics/diagnostic.js";
import { count } from "../diagnostics/format.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { entriesOf, isObject, type Json } from "../json/value.js";
import type { Fault, Instance } from "./fault.js";
import type { MatchStopped } from "./matcher.js";
import { misspeltKeys, phrase } from "./phrase.js";
import { describeValue } from "./sketch.js";

/** A document with more has something else wrong, and finding each line takes time. */
const MAX_FAULTS = 100;

/** Of the faults of one value, the first kind in this list says the most. */
const TELLING = ["type", "const", "enum", "contains"];
/** Each of these is a mistake of its own. */
const COUNTED_SINGLY = ["dependentRequired", "contains"];
const ABOUT_THE_KEY =
  /^(additionalProperties|unevaluatedProperties|propertyNames|required|dependentRequired|contains)$/;

/** Several schemas may require the same name, and "a or b" says nothing new beside "a". */
function newlyMissing(faults: Fault[]): Fault[] {
  const told = new Set<string>();
  const plain = faults.flatMap((fault) => {
    const names = fault.alternatives ? [] : (fault.names ?? []).filter((name) => !told.has(name));
    for (const name of names) told.add(name);
    return names.length > 0 ? { ...fault, names } : [];
  });
  const isImplied = (it: Fault): boolean => it.names?.every((name) => told.has(name)) ?? false;
  return [...plain, ...faults.filter((it) => it.alternatives && ![it, ...it.alternatives].some(isImplied))];
}

function ofOneValue(faults: Fault[]): Fault[] {
  const keyword = TELLING.find((it) => faults.some((fault) => fault.keyword === it));
  const telling = faults.filter((fault) => keyword === undefined || fault.keyword === keyword);
  const others = telling.filter((it) => it.keyword !== "required");
  const isSingle = (fault: Fault): boolean => COUNTED_SINGLY.includes(fault.keyword);
  return [
    ...newlyMissing(telling.filter((it) => it.keyword === "required")),
    ...others.filter(isSingle),
    ...others.filter((it) => !isSingle(it)).slice(0, 1),
  ];
}

/** One fault for each mistake: what only follows from another fault is left out. */
export function mistakesAmong(faults: Iterable<Fault>): Fault[] {
  const byValue = groupedBy(
    [...faults].filter(({ keyword }) => keyword !== "unlisted"),
    ({ at }) => at,
  );
  const isEcho = (fault: Fault): boolean => {
    const { at, keyword, causes = [] } = fault;
    for (let outer = at.parent; outer; outer = outer.parent) {
      if (byValue.get(outer)?.some((it) => it.keyword === "type")) return true;
    }
    if (keyword === "contains") return causes.some((cause) => byValue.has(cause.at));
    const ofObject = (keyword.endsWith("edProperties") || keyword === "additionalProperties") && at.parent;
    return (
      !!ofObject &&
      !!byValue
        .get(ofObject)
        ?.some((it) => it.keyword === "required" && misspeltKeys(it).some(([key]) => key === at.key))
    );
  };
  const mistakes: Fault[] = [];
  for (const group of byValue.values()) {
    if (mistakes.length > MAX_FAULTS) break;
    mistakes.push(...ofOneValue(group).filter((fault) => !isEcho(fault)));
  }
  return mistakes;
}

/** How many faulty values have no message. Several schemas may have counted the members of one value. */
function valuesLeftOut(faults: ReadonlySet<Fault>, shown: Fault[], isCut: boolean): number {
  const unlisted = new Map<Instance, number>();
  const others = new Set<Instance>();
  for (const { at, keyword, count: members = 0 } of faults) {
    if (keyword === "unlisted") unlisted.set(at, Math.max(members, unlisted.get(at) ?? 0));
    else if (isCut) others.add(at);
  }
  for (const { at } of shown) others.delete(at);
  return [...unlisted.values()].reduce((sum, members) => sum + members, others.size);
}

/** The faults of a document as diagnostics, in the order of its lines. */
export function explain(faults: ReadonlySet<Fault>, document: Pick<ParsedDocument, "place">): Diagnostic[] {
  const mistakes = mistakesAmong(faults);
  const diagnostics = mistakes.slice(0, MAX_FAULTS).map((fault) => {
    const { at, node, keyword } = fault;
    const { pointer } = at;
    const { message, hint } = phrase(fault);
    const place = document.place(pointer, ABOUT_THE_KEY.test(keyword) ? "key" : "value");
    const rule = node.place(keyword === "false" ? undefined : keyword);
    return error("schema-violation", pointer ? `${pointer}: ${message}` : message, { ...place, pointer, rule, hint });
  });
  const sorted = distinct(diagnostics).sort(
    (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
  const more = valuesLeftOut(faults, mistakes.slice(0, MAX_FAULTS), mistakes.length > MAX_FAULTS);
  if (mistakes.length <= MAX_FAULTS && more === 0) return sorted;
  const { file } = document.place("");
  const hint = more > 0 ? `at least ${count(more, "other value")} ${more > 1 ? "have" : "has"} a fault` : undefined;
  const message = `there are more faults than these ${Math.min(mistakes.length, MAX_FAULTS)}`;
  return [...sorted, error("schema-violation", message, { file, pointer: "", hint })];
}

/** Where a text first stands, as a value or as a key. */
function pointerOfText(value: Json, text: string): string | undefined {
  if (value === text) return "";
  const members = isObject(value) ? entriesOf(value) : Array.isArray(value) ? value.entries() : [];
  for (const [key, item] of members) {
    const rest = key === text ? "" : pointerOfText(item, text);
    if (rest !== undefined) return joinPointer("", key) + rest;
  }
  return undefined;
}

/** At the text in the document or, without one, at the pattern. */
export function explainStop(stop: MatchStopped, document?: Pick<ParsedDocument, "value" | "place">): Diagnostic {
  const rule = stop.node.place(stop.keyword);
  const message = `not checked: ${stop.message} on ${describeValue(stop.text)}`;
  const hint = "the pattern can match one text in too many ways: look for a repeat within a repeat, as in (a+)+";
  if (!document) return error("limit-exceeded", message, { ...rule, rule, hint });
  const pointer = pointerOfText(document.value, stop.text) ?? "";
  const place = document.place(pointer, stop.keyword === "pattern" ? "value" : "key");
  return error("limit-exceeded", pointer ? `${pointer}: ${message}` : message, { ...place, pointer, rule, hint });
}
