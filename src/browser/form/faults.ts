import type { ErrorObject } from "ajv";
import { splitPointer } from "../../json/pointer.js";

export interface Fault {
  place: string;
  message: string;
}

/** These only say that something inside them has failed. */
const WRAPPERS = ["if", "oneOf", "anyOf", "false schema"];

function messageOf({ keyword, params, message = "is not valid" }: ErrorObject): string {
  if (keyword === "required") return `${params.missingProperty} is missing`;
  if (keyword === "const") return `must be ${JSON.stringify(params.allowedValue)}`;
  if (keyword === "additionalProperties") return `${params.additionalProperty} is not allowed`;
  return WRAPPERS.includes(keyword) ? "matches none of the allowed kinds of value" : message;
}

function placeOf({ instancePath }: ErrorObject): string {
  const steps = splitPointer(instancePath).map((step) => (/^\d+$/.test(step) ? `item ${Number(step) + 1}` : step));
  return steps.join(" › ");
}

/** Ajv reports each branch of a union that failed. Those that failed by their very type say nothing of use. */
export function faultsOf(errors: readonly ErrorObject[]): Fault[] {
  const isWithin = (inner: ErrorObject, outer: ErrorObject): boolean =>
    `${inner.instancePath}/`.startsWith(`${outer.instancePath}/`);
  const weight = ({ keyword }: ErrorObject): number => (WRAPPERS.includes(keyword) ? 0 : keyword === "type" ? 1 : 2);
  const telling = errors.filter((error) => {
    const saysMore = (other: ErrorObject): boolean =>
      isWithin(other, error) && (weight(other) > weight(error) || other.instancePath !== error.instancePath);
    return weight(error) === 2 || !errors.some(saysMore);
  });
  const faults = telling.map((error) => ({ place: placeOf(error), message: messageOf(error) }));
  return [...new Map(faults.map((fault) => [`${fault.place} ${fault.message}`, fault])).values()];
}
