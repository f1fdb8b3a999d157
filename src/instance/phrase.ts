import { count } from "../diagnostics/format.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import { previewJson } from "../json/stringify.js";
import { isObject, type Json, stringsOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { findDuplicates, lengthOf } from "./assertions.js";
import type { Fault } from "./fault.js";
import { constantsOf, describeValue, listed, nameOfType, quoted, sketch } from "./sketch.js";

export interface Phrase {
  message: string;
  hint?: string;
}

const BOUNDS: Record<string, string> = {
  minimum: "at least",
  exclusiveMinimum: "more than",
  maximum: "at most",
  exclusiveMaximum: "less than",
  multipleOf: "a multiple of",
};

const withAlternatives = (fault: Fault): Fault[] => [fault, ...(fault.alternatives ?? [])];

/** The names that the schemas of an object have for its properties. */
function declaredNames({ outcomes }: Fault["at"]): Set<string> {
  return new Set([...outcomes.keys()].flatMap((node) => [...node.members("properties").keys()]));
}

/** The keys of an object that no schema knows and that look like missing ones, each with the name that was meant. */
export function misspeltKeys({ at, names = [] }: Fault): [written: string, meant: string][] {
  const declared = declaredNames(at);
  const strangers = Object.keys(at.value as object).filter((key) => !declared.has(key));
  const localPart = (name: string): string => name.replace(/^@|^.*:/, "");
  return names.flatMap((missing): [string, string][] => {
    const near = nearest(localPart(missing), strangers.map(localPart));
    const written = strangers.find((key) => localPart(key) === near);
    return written === undefined ? [] : [[written, missing]];
  });
}

function ofKind(fault: Fault): Phrase {
  const { value } = fault.at;
  const faults = withAlternatives(fault);
  const constants = faults.flatMap(({ node }) => constantsOf(node) ?? []);
  const types = faults.flatMap(({ node }) => (constantsOf(node) ? [] : stringsOf(node.data("type"))));
  const expected = listed([...constants.map((it) => previewJson(it, 120)), ...types.map(nameOfType)]);
  const message = `expected ${expected || "no value at all"}, found ${describeValue(value)}`;
  if (typeof value === "string" && stringsOf(constants).some((it) => it.normalize() === value.normalize())) {
    return { message, hint: "the two differ only in how Unicode composes their accents" };
  }
  const meant = typeof value === "string" ? nearest(value, stringsOf(constants)) : undefined;
  if (meant !== undefined) return { message, hint: didYouMean(meant) };
  if (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) && types.some((it) => /number|integer/.test(it))) {
    return { message, hint: "write the number without quotes" };
  }
  const wantsList = types.length > 0 && types.every((type) => type === "array") && value !== null;
  return { message, hint: wantsList ? "a single value also goes in [ ]" : undefined };
}

function ofRequired(fault: Fault): Phrase {
  const faults = withAlternatives(fault);
  const choices = new Set(faults.map(({ names = [] }) => names.map(quoted).join(" with ")));
  const [written, meant] = faults.flatMap(misspeltKeys)[0] ?? [];
  const hint = written === undefined ? undefined : `is ${quoted(written)} meant to be ${quoted(meant as string)}?`;
  if (choices.size > 1) return { message: `expected one of the properties ${listed([...choices])}, found none`, hint };
  const { names = [] } = fault;
  const all = listed(names.map(quoted), "and");
  return { message: `the required ${names.length > 1 ? `properties ${all} are` : `property ${all} is`} missing`, hint };
}

function ofContains(fault: Fault): Phrase {
  const { node, at, count: matches = 0 } = fault;
  const sketches = withAlternatives(fault).map((it) => sketch(it.node.child("contains") as SchemaNode));
  const wanted = listed(sketches.map((it) => it ?? 'an item that fits "contains"'));
  const least = Number(node.data("minContains") ?? 1);
  if (least > 1) return { message: `expected the array to contain ${wanted} ${least} times, found ${matches}` };
  // An item that is the constant of another rule is no slip.
  const isTaken = ({ at: item }: Fault): boolean =>
    [...item.outcomes.values()].some((it) => it.isValid && it.isConstant);
  const slip = fault.causes?.find((cause) => !isTaken(cause) && ofKind(cause).hint?.startsWith("did you mean"));
  return {
    message: `expected the array to contain ${wanted}, found ${Array.isArray(at.value) && at.value.length === 0 ? "it empty" : previewJson(at.value)}`,
    hint: slip && ofKind(slip).hint,
  };
}

function ofSize({ node, keyword, at: { value } }: Fault): Phrase {
  const limit = Number(node.data(keyword));
  const [found, unit] =
    typeof value === "string"
      ? [lengthOf(value), count(limit, "character")]
      : [
          Object.keys(value as object).length,
          isObject(value) ? count(limit, "property", "properties") : count(limit, "item"),
        ];
  const shown = typeof value === "string" ? ` in ${previewJson(value, 60)}` : "";
  return { message: `expected at ${keyword.startsWith("min") ? "least" : "most"} ${unit}, found ${found}${shown}` };
}

/** What was expected and what was found. */
export function phrase(fault: Fault): Phrase {
  const { node, keyword, at, names = [] } = fault;
  const found = `found ${describeValue(at.value)}`;
  const rules = (): string[] => withAlternatives(fault).map((it) => String(it.node.data(keyword)));
  if (Object.hasOwn(BOUNDS, keyword)) return { message: `expected ${BOUNDS[keyword]} ${listed(rules())}, ${found}` };
  if (/^m(in|ax)(Length|Items|Properties)$/.test(keyword)) return ofSize(fault);
  switch (keyword) {
    case "type":
    case "const":
    case "enum":
      return ofKind(fault);
    case "required":
      return ofRequired(fault);
    case "contains":
      return ofContains(fault);
    case "maxContains":
      return { message: `expected at most ${node.data(keyword)} items that fit "contains", found ${fault.count}` };
    case "dependentRequired":
      return { message: `the property ${names.map(quoted).join(" is missing, and is required beside ")}` };
    case "pattern":
      return { message: `expected a string that matches ${listed(rules().map((it) => `/${it}/`))}, ${found}` };
    case "format":
      return { message: `expected the format ${listed(rules().map(quoted))}, ${found}` };
    case "$ref":
      return { message: `expected a JSON Schema, ${found}: ${fault.detail}` };
    case "uniqueItems": {
      const [first = 0, second] = findDuplicates(at.value as Json[]) ?? [];
      const duplicate = previewJson(at.child(first).value, 60);
      return { message: `expected items that all differ, found ${duplicate} at ${first} and at ${second}` };
    }
    case "propertyNames":
      return { message: `the name of this property is not allowed: ${phrase(fault.causes?.[0] as Fault).message}` };
    case "additionalProperties":
    case "unevaluatedProperties": {
      const allowed = [...declaredNames(at.parent ?? at)].filter((name) => name !== at.key);
      const own = [...node.members("properties").keys()].map(quoted);
      const choice =
        own.length > 0 && keyword === "additionalProperties" ? `allowed here: ${listed(own, "and")}` : undefined;
      return {
        message: `the property ${quoted(at.key)} is not allowed`,
        hint: didYouMean(nearest(at.key, allowed)) ?? choice,
      };
    }
    case "items":
    case "unevaluatedItems":
      return { message: `expected no item at this position, ${found}` };
    case "oneOf": {
      const lines = names.map((index) => String(node.list(keyword)[Number(index)]?.place().line));
      const where =
        new Set(lines).size === lines.length ? `on lines ${listed(lines, "and")}` : `numbered ${listed(names, "and")}`;
      return { message: `expected exactly one branch of "oneOf" to fit, found ${names.length}: those ${where}` };
    }
    case "not":
      return {
        message: `expected anything but ${sketch(node.child("not") as SchemaNode) ?? 'what "not" describes'}, ${found}`,
      };
    default:
      return { message: `expected no value here, ${found}` };
  }
}
