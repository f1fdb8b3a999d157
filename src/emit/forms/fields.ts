import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { schemasOfMember } from "../../schema/query/members.js";
import { distinctLabels, humanize, localName, ownTitle } from "../labels.js";
import { alternativesOf, isScalar, soleEffectiveOf } from "./alternatives.js";
import { type Condition, conditionalProperties } from "./conditional-properties.js";
import { byConstraints, type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { type Hints, readHints } from "./hints.js";
import { anythingAt, combined } from "./nodes.js";
import { constantOf, isComplete, startOf } from "./start-values.js";

const MAX_LABEL = 60;

/** A property of an object, as a form shows it. */
export interface Field {
  name: string;
  node: SchemaNode;
  label: string;
  isRequired: boolean;
  /** The names, its own among them, of which the object needs at least one. */
  oneOfRequired?: string[];
  /** For a property that the object declares only in some cases: those cases. */
  conditions?: Condition[];
  /** The value that is filled in for it. */
  constant?: Json;
  isShown: boolean;
  /** It starts with constants: with all that it needs, or with some of that. */
  prefilled?: "wholly" | "partly";
  hints: Hints;
  faults: Diagnostic[];
}

/** The sets of names in unions such as "a licence or conditions of access". */
function requiredChoices({ unions, required }: EffectiveSchema): string[][] {
  return unions.flatMap(({ branches }) => {
    const sets = branches.map((branch) => effectiveOf(branch).required.filter((name) => !required.includes(name)));
    return sets.every((names) => names.length === 1) ? [[...new Set(sets.flat())]] : [];
  });
}

/** What holds for a name that `properties` does not list. */
function undeclared({ merged, anchor }: EffectiveSchema, name: string): SchemaNode {
  const schemas = schemasOfMember([merged], name);
  return schemas.length > 0 ? combined("allOf", schemas) : anythingAt(anchor);
}

/** Whether a form can offer anything for a value. It has no editor for an object's undeclared members. */
export function hasEditor(node: SchemaNode): boolean {
  const isBare = (effective: EffectiveSchema): boolean =>
    effective.kind === "object" &&
    effective.properties.size + effective.required.length + conditionalProperties(effective).size === 0;
  return !alternativesOf(effectiveOf(node)).every((effective) => isBare(effective) && !effective.values);
}

function prefillOf(node: SchemaNode): Field["prefilled"] {
  const sole = soleEffectiveOf(node);
  const start = sole && startOf(sole);
  return start?.hasConstants ? (isComplete(start.value, sole as EffectiveSchema) ? "wholly" : "partly") : undefined;
}

export function isPlain({ node }: Field): boolean {
  const alternatives = alternativesOf(effectiveOf(node));
  const sole = soleEffectiveOf(node);
  return sole ? isScalar(sole) : alternatives.every(({ values }) => values);
}

/** The author's order first; then what is required, what stands in for something required, and the rest. */
function rankOf(field: Field): number[] {
  const isNeeded = field.isRequired && field.prefilled === undefined;
  const need = isNeeded ? 0 : field.oneOfRequired ? 1 : field.prefilled === "partly" ? 2 : 3;
  const isTechnical = field.prefilled === "wholly" || (!isNeeded && /^@(type|context)$/.test(field.name));
  const weight = isPlain(field) ? (field.name === "@id" ? 1 : 0) : 2;
  return [field.hints.order ?? Number.MAX_VALUE, isTechnical ? 4 : need, weight];
}

function inOrder(fields: Field[]): Field[] {
  const ranked = fields.map((field) => ({ field, rank: rankOf(field) }));
  ranked.sort((a, b) => a.rank.map((step, at) => step - (b.rank[at] as number)).find(Boolean) ?? 0);
  return ranked.map(({ field }) => field);
}

/** Every property that an object declares or requires, in the order in which a form asks for them. */
export const fieldsOf = byConstraints((effective: EffectiveSchema): Field[] => {
  const { required, properties } = effective;
  const choices = requiredChoices(effective);
  const conditional = conditionalProperties(effective);
  const dependents = effective.parts.flatMap((part) =>
    Object.values(part.data("dependentRequired") ?? {}).flatMap(stringsOf),
  );
  const names = new Set([...properties.keys(), ...conditional.keys(), ...required, ...choices.flat(), ...dependents]);
  const fields = [...names].map((name): Field => {
    const sometimes = conditional.get(name);
    const node = properties.get(name) ?? sometimes?.node ?? undeclared(effective, name);
    const { hints, faults } = readHints(effectiveOf(node));
    const isRequired = required.includes(name);
    const constant = sometimes ? undefined : constantOf(name, node);
    const isNoise = name === "@context" && !isRequired;
    return {
      name,
      node,
      label: hints.label ?? ownTitle(node, MAX_LABEL) ?? humanize(name),
      isRequired,
      oneOfRequired: choices.find((choice) => choice.includes(name)),
      conditions: properties.has(name) ? undefined : (sometimes?.conditions ?? []),
      constant,
      prefilled: isRequired ? prefillOf(node) : undefined,
      isShown: hints.hidden === undefined ? constant === undefined && !isNoise && hasEditor(node) : !hints.hidden,
      hints,
      faults,
    };
  });
  const shown = fields.filter(({ isShown }) => isShown);
  const prefixOf = ({ name }: Field): string => name.slice(0, -localName(name).length).replace(/[:@]$/, "");
  const labels = distinctLabels(
    shown.map(({ label }) => label),
    (index) => prefixOf(shown[index] as Field),
  );
  for (const [index, field] of shown.entries()) field.label = labels[index] as string;
  return inOrder(fields);
});

/** The text that names an object in a list: its name, or else the first text that is asked for. */
export function captionOf(alternatives: readonly EffectiveSchema[]): string | undefined {
  const objects = alternatives.filter(({ kind, values }) => kind === "object" && !values);
  const fields = objects.flatMap(fieldsOf).filter(({ isShown, conditions }) => isShown && !conditions);
  // React cannot print an object, so the property has to be a text in every alternative that has it.
  const isText = ({ node }: Field): boolean => soleEffectiveOf(node)?.types?.join() === "string";
  const texts = fields.filter((field) => fields.every((other) => other.name !== field.name || isText(other)));
  return (texts.find(({ name }) => /^(name|title|(pref)?label)$/i.test(localName(name))) ?? texts[0])?.name;
}
