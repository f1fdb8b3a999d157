import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ApiPath, Definition } from "./definition.js";
import { Part } from "./part.js";

export interface Operation {
  /** "GET /collections" */
  label: string;
  part: Part;
  /** Those of the operation, then those of its path that it does not replace. */
  parameters: Part[];
  /** The references to parameters that could not be followed. */
  unread: { reference: string; fault: Diagnostic }[];
}

/** Headers have no letter case. */
export function keyOf(parameter: Part): string {
  const [location, name = ""] = [parameter.text("in"), parameter.text("name")];
  return `${location} ${location === "header" ? name.toLowerCase() : name}`;
}

/** Nothing where the path lacks the method, or a fault where it cannot be read. */
export function operationOf(
  { references }: Definition,
  path: ApiPath,
  method: string,
): Operation | Diagnostic | undefined {
  const [written] = path.fields.get(method) ?? [];
  if (!written) return path.faults[0];
  const part = references.follow(written);
  if (!(part instanceof Part)) return part;
  const operation: Operation = { label: `${method.toUpperCase()} ${path.path}`, part, parameters: [], unread: [] };
  const lists = [part.at("parameters"), ...(path.fields.get("parameters") ?? [])];
  const add = (entry: Part, take: (found: Part) => void): void => {
    const found = references.follow(entry);
    if (found instanceof Part) take(found);
    else operation.unread.push({ reference: entry.reference ?? "", fault: found });
  };
  const take = (parameter: Part): void => {
    if (!operation.parameters.some((it) => keyOf(it) === keyOf(parameter))) operation.parameters.push(parameter);
  };
  for (const list of lists) {
    add(list, ({ entries }) => {
      for (const [, entry] of entries) add(entry, take);
    });
  }
  return operation;
}

/** The responses for success, as they are written. */
export function successesOf({ part }: Operation): [status: string, response: Part][] {
  return part.at("responses").entries.filter(([status]) => /^2(\d\d|XX)$/i.test(status));
}

/** The response that describes a status: its own, that of its range, or else `default` where no success is listed. */
export function responseFor(operation: Operation, status: string): Part | undefined {
  const successes = successesOf(operation);
  const isRange = (key: string): boolean => /x/i.test(key);
  const found = successes.find(([key]) => key === status) ?? successes.find(([key]) => isRange(key) || isRange(status));
  const fallback = operation.part.at("responses").at("default");
  return found?.[1] ?? (successes.length === 0 && fallback.exists ? fallback : undefined);
}
