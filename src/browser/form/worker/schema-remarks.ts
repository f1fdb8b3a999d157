import { count } from "../../../diagnostics/format.js";
import type { Fault } from "../../../instance/fault.js";
import { phrase } from "../../../instance/phrase.js";
import { stringsOf } from "../../../json/value.js";
import { regExpOf } from "../../../schema/pattern.js";
import { NEEDED } from "../../renderers/finding.js";
import type { Remark } from "./messages.js";
import { asSentence, textMatching } from "./words.js";

const FORMATS: Record<string, string> = {
  uri: "a full address, such as https://example.org/page",
  iri: "a full address, such as https://example.org/page",
  "uri-reference": "an address, which has no spaces",
  email: "an e-mail address",
  date: "a date, such as 2026-01-31",
  time: "a time, such as 12:00:00Z",
  "date-time": "a date and time, such as 2026-01-31T12:00:00Z",
};

/** The command's own words, except where those speak of JSON to someone who sees a form. */
function wordsFor(fault: Fault): string {
  const { keyword, node, at } = fault;
  const rule = node.data(keyword);
  if (keyword === "minItems") return `This needs at least ${count(Number(rule), "item")}.`;
  if (keyword === "maxItems") return `This takes at most ${count(Number(rule), "item")}.`;
  if (/^(additional|unevaluated)Properties$/.test(keyword)) return "This property is not allowed here.";
  if (keyword === "oneOf") return "This fits more than one kind of value, and has to fit exactly one.";
  if (keyword === "format") {
    const known = new Map(Object.entries(FORMATS)).get(String(rule));
    return `This does not look like ${known ?? `the format "${rule}"`}.`;
  }
  if (keyword === "pattern") {
    const patterns = [fault, ...(fault.alternatives ?? [])].flatMap(
      (it) => regExpOf(String(it.node.data(keyword))) ?? [],
    );
    return `Expected ${textMatching(patterns, stringsOf(node.data("examples")))}.`;
  }
  const { message, hint } = phrase(fault);
  const plain = message
    .replace(/a string that matches \/(.*?)\/(?=,? |$)/g, (_, source) => textMatching([regExpOf(source) ?? []].flat()))
    // The form shows what was found, and better than JSON does.
    .replace(/, found (the array |the object )?[[{].*/s, (_, what) =>
      what ? `, found ${what.replace("the", "an").trim()}` : "",
    )
    .replace(/^expected the array/, "expected the list")
    .replace(/^expected a string/, "expected text")
    .replace(", found the string ", ", found the text ")
    .replace(/(?<=expected |found |or )an array/g, "a list");
  const isForFiles = typeof at.value === "string" && /quotes|\[ \]/.test(hint ?? "");
  return [plain, ...(hint && !isForFiles ? [hint] : [])].map(asSentence).join(" ");
}

/** A fault as one remark, or as one for each thing that it finds missing. */
export function remarksOf(fault: Fault): Remark[] {
  const { keyword, names = [], alternatives = [] } = fault;
  const place = { by: "schema", pointer: fault.at.pointer } as const;
  if (keyword === "dependentRequired") return [{ ...place, message: NEEDED, needs: names.slice(0, 1) }];
  if (keyword !== "required") return [{ ...place, message: wordsFor(fault), isAdvice: keyword === "format" }];
  // Of "a with b, or c", the first name of each will do for now: the rest is asked for once one is given.
  const ways = [names, ...alternatives.map((it) => it.names ?? [])];
  const always = names.filter((name) => ways.every((way) => way.includes(name)));
  const either = ways.map((way) => way.find((name) => !always.includes(name)));
  const needs = [
    ...always.map((name) => [name]),
    ...(either.includes(undefined) ? [] : [[...new Set(either as string[])]]),
  ];
  return needs.map((it) => ({ ...place, message: NEEDED, needs: it }));
}
