import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import type { Definition } from "../../register/openapi/definition.js";
import { keyOf, type Operation } from "../../register/openapi/operation.js";
import type { Part } from "../../register/openapi/part.js";
import { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { possibleTypes } from "../../schema/query/values.js";
import { type Comparison, ruleSchemaAt, schemaAt, unchecked, unreadable } from "./findings.js";
import { typeConflict } from "./types.js";

function serialisationOf(parameter: Part): { style: string; explode: boolean } {
  const style = parameter.text("style") ?? (/^(query|cookie)$/.test(parameter.text("in") ?? "") ? "form" : "simple");
  const explode = parameter.at("explode").value;
  return { style, explode: typeof explode === "boolean" ? explode : style === "form" };
}

const isRequired = (parameter: Part): boolean => parameter.at("required").value === true;

async function compareOne({ api, rules }: Comparison, label: string, own: Part, rule: Part): Promise<Diagnostic[]> {
  const subject = `the parameter "${rule.text("name")}" of ${label}`;
  const fault = (key: string, message: string): Diagnostic =>
    error("api-parameter", `${subject} ${message}`, { ...own.at(key).place, rule: rule.at(key).place });
  const found: Diagnostic[] = [];
  if (isRequired(own) !== isRequired(rule) && rule.text("x-required") !== "either")
    found.push(fault("required", isRequired(own) ? "is required, and has to be optional" : "has to be required"));
  if (!rule.at("schema").exists || !own.at("schema").exists) return found;

  const [offered, demanded] = [await schemaAt(api, own.at("schema")), await ruleSchemaAt(rules, rule.at("schema"))];
  if (!(offered instanceof SchemaNode)) return [...found, unreadable(`the type of ${subject}`, offered)];
  const conflict = typeConflict(offered, demanded);
  if (conflict) return [...found, fault("schema", conflict)];
  // A single value is written in one way, whatever the style.
  const isCompound = (node: SchemaNode): boolean =>
    possibleTypes([node]).every((type) => /array|object|null/.test(type));
  if (!isCompound(offered) || !isCompound(demanded)) return found;
  const [has, wanted] = [serialisationOf(own), serialisationOf(rule)];
  const key = (["style", "explode"] as const).find((it) => has[it] !== wanted[it]);
  if (!key) return found;
  return [
    ...found,
    fault(key, `has ${key}: ${has[key]}${own.at(key).exists ? "" : " by default"}, not ${wanted[key]}`),
  ];
}

/** The members of an exploded object are query parameters themselves. */
async function objectsAmong(api: Definition, { parameters }: Operation): Promise<{ part: Part; all: SchemaNode[] }[]> {
  const objects = [];
  for (const part of parameters) {
    const { style, explode } = serialisationOf(part);
    if (part.text("in") !== "query" || style !== "form" || !explode || !part.at("schema").exists) continue;
    const schema = await schemaAt(api, part.at("schema"));
    if (schema instanceof SchemaNode && possibleTypes([schema]).every((type) => type === "object" || type === "null"))
      objects.push({ part, all: conjunctsOf([schema]) });
  }
  return objects;
}

/** Whether a reference such as `…#/components/parameters/limit` or `…/limit.yaml` has this name. */
function seemsToName(reference: string, name: string): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/\.(ya?ml|json)$|[^a-z\d]/g, "");
  return plain(reference.replace(/.*\//, "")) === plain(name);
}

async function explainAbsence(api: Definition, operation: Operation, rule: Part): Promise<Diagnostic[]> {
  const { label, part, parameters, unread } = operation;
  const [name = "", location] = [rule.text("name"), rule.text("in")];
  const subject = `the parameter "${name}" of ${label}`;
  const details = { ...part.place, rule: rule.place };
  const lacks = `${label} has no ${location} parameter "${name}"`;
  const likely = unread.find(({ reference }) => seemsToName(reference, name));
  const optional = rule.at("x-optional").value;
  if (optional)
    return typeof optional === "string" && !likely ? [unchecked(lacks, { ...details, hint: optional })] : [];
  if (likely) return [unreadable(subject, likely.fault)];

  const objects = location === "query" ? await objectsAmong(api, operation) : [];
  if (objects.some(({ all }) => all.some((node) => node.members("properties").has(name)))) return [];
  const open = objects.find(({ all }) => !all.some((node) => node.child("additionalProperties")?.always === false));
  if (open)
    return [warning("api-parameter", `${lacks}, unless its free-form "${open.part.text("name")}" takes it`, details)];
  if (unread[0]) return [unreadable(subject, unread[0].fault)];

  const moved = parameters.find((it) => it.text("name") === name);
  if (moved) {
    const message = `${subject} is in the ${moved.text("in")}, not in the ${location}`;
    return [error("api-parameter", message, { ...details, ...moved.at("in").place })];
  }
  const near = nearest(
    name,
    parameters.flatMap((it) => it.text("name") ?? []),
  );
  return [error("api-parameter", lacks, { ...details, hint: near && `it has "${near}"; ${didYouMean(name)}` })];
}

export async function compareParameters(
  comparison: Comparison,
  own: Operation,
  rule: Operation,
): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  // The variables of a path may have any name.
  for (const demanded of rule.parameters.filter((it) => it.text("in") !== "path")) {
    const offered = own.parameters.find((it) => keyOf(it) === keyOf(demanded));
    if (offered) found.push(...(await compareOne(comparison, own.label, offered, demanded)));
    else found.push(...(await explainAbsence(comparison.api, own, demanded)));
  }
  return found;
}
