import { humanize, listLabels, localName } from "../../emit/labels.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import type { Finding } from "../renderers/finding.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { placedIn } from "../renderers/layout.js";
import { isWithin, trailOf, viewAt } from "../renderers/values.js";
import type { Remark } from "./worker/messages.js";

/** A finding for the checklist, which has to say where it is. */
export interface Listed extends Finding {
  /** "Creator 2 › Name", or "URL or distribution". */
  label: string;
  isByShapes: boolean;
  /** The profile that it comes from, where that is not the form's own. */
  profile?: string;
}

/** `schema:dateModified` as “Date modified”, where the form has such a field. */
function withLabels(message: string, form: FormSchema, record: Json, pointer: string): string {
  const members = [pointer, pointer.replace(/\/[^/]*$/, ""), ""].flatMap((at) =>
    form.membersOf(viewAt(form, record, at)),
  );
  return message.replace(/"?(?<![\w/])([\w-]+:[\w-]+|@\w+)"?/g, (whole, name) => {
    const found = members.find((it) => it.name === name);
    return found ? `“${found.label}”` : whole;
  });
}

/**
 * The members that a shape's result is about, where it stands at their object because they are not there.
 * The form knows no IRIs, so a step of the path goes to the member with its local name.
 */
function absentOn(form: FormSchema, record: Json, { pointer, path = "" }: Remark): string[] {
  const value = valueAt(record, pointer);
  const firstSteps = (path.match(/(?<=^|^\(|\|\(?)(<[^>]*>|[\w.-]*:[\w.-]+)/g) ?? []).map((it) =>
    it.replace(/^<|>$/g, ""),
  );
  const holder = splitPointer(pointer).findLast((step) => !/^(\d+|@list)$/.test(step)) ?? "";
  if (!isObject(value) || firstSteps.some((step) => localName(step) === localName(holder))) return [];
  const names = [...form.membersOf(viewAt(form, record, pointer)).map(({ name }) => name), ...keysOf(value)];
  const found = firstSteps.flatMap(
    (step) =>
      names.find((it) => it === step) ??
      names.find((it) => !it.startsWith("@") && localName(it) === localName(step)) ??
      [],
  );
  return found.filter((name) => member(value, name) === undefined);
}

/** Of the members that would do, those that the kind on show has, if it has any. */
function withFields(form: FormSchema, record: Json, pointer: string, names: string[]): string[] {
  const members = form.membersOf(viewAt(form, record, pointer));
  const shown = names.filter((name) => members.some((it) => it.name === name));
  return shown.length > 0 ? shown : names;
}

function listed(form: FormSchema, record: Json, remark: Remark): Listed {
  const names = withFields(form, record, remark.pointer, remark.needs ?? absentOn(form, record, remark));
  const needs = names.map((name) => joinPointer(remark.pointer, name));
  const [pointer = remark.pointer, ...alternatives] = needs;
  const trail = trailOf(form, record, pointer);
  const either = listLabels(
    [pointer, ...alternatives].map((it) => trailOf(form, record, it).at(-1) ?? "The record"),
    " or ",
  );
  const isEither = remark.needs && alternatives.length > 0;
  // A result on a property that has no field says which property it means.
  const steps = needs.length === 0 && remark.pointer === "" && remark.path ? `${humanize(remark.path)}: ` : "";
  return {
    pointer,
    alternatives,
    label: [...trail.slice(0, -1), either].join(" › "),
    message: isEither ? `${either} is needed.` : steps + withLabels(remark.message, form, record, remark.pointer),
    isMissing: needs.length > 0,
    isAdvice: remark.isAdvice,
    isByShapes: remark.by === "shapes",
    profile: remark.profile,
  };
}

/** Whether a shape's finding only repeats another, or follows from a fault in what it is about. */
function isEcho(finding: Listed, other: Listed, comesLater: boolean): boolean {
  if (other.isAdvice && !finding.isAdvice) return false;
  const isSamePlace = [other.pointer, ...(other.alternatives ?? [])].includes(finding.pointer);
  const isAlike =
    finding.isMissing || finding.message === other.message || (!finding.isAdvice && finding.pointer !== "");
  const yields = comesLater || (finding.isAdvice && !other.isAdvice);
  if (isSamePlace)
    return !!(
      yields &&
      (isAlike || (!other.isAdvice && finding.pointer !== "")) &&
      (finding.isByShapes || finding.isMissing || finding.isAdvice)
    );
  if (!finding.isByShapes || other.isAdvice) return false;
  const isAround =
    isWithin(other.pointer, finding.pointer) && (finding.pointer !== "" || (!other.isByShapes && !finding.isAdvice));
  return isAround || (!other.isByShapes && other.pointer !== "" && isWithin(finding.pointer, other.pointer));
}

/** One finding for each mistake, by label and in the form's order. The schema's come first, and win over a shape's. */
export function findingsOf(form: FormSchema, layout: Json, record: Json, remarks: readonly Remark[]): Listed[] {
  const all = remarks.map((remark) => listed(form, record, remark));
  const top = placedIn(form, form.root, layout);
  const rankOf = ({ pointer }: Listed): number[] => {
    let at = "";
    return splitPointer(pointer).map((step) => {
      const members = at === "" ? top : form.membersOf(viewAt(form, record, at));
      at = joinPointer(at, step);
      return /^\d+$/.test(step) ? Number(step) : members.findIndex(({ name }) => name === step);
    });
  };
  return all
    .filter((it, index) => !all.some((other, at) => at !== index && isEcho(it, other, index > at)))
    .map((finding) => ({ finding, rank: rankOf(finding) }))
    .sort((a, b) => a.rank.map((it, depth) => it - (b.rank[depth] ?? it)).find(Boolean) ?? 0)
    .map(({ finding }) => finding);
}
