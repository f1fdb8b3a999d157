import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ApiPath, Definition } from "../../register/openapi/definition.js";
import { type Operation, operationOf } from "../../register/openapi/operation.js";
import { METHODS, type Part } from "../../register/openapi/part.js";
import { compareResponses } from "./compare-content.js";
import { compareParameters } from "./compare-parameters.js";
import { type ClassStatus, type Comparison, statusOf, unchecked, unreadable } from "./findings.js";
import { isVariable, type PathIndex, segmentsOf } from "./match-paths.js";

/** What a class demands of one path. */
export interface PathRule {
  path: string;
  part: Part;
  /** `x-optional`: it is checked where it is there. */
  isOptional: boolean;
  /** `x-match: some`: one of the paths that match is enough. */
  needsOnlyOne: boolean;
  operations: Map<string, Operation>;
}

/** Throws where the rules cannot be read. */
export function pathRulesOf(rules: Definition): PathRule[] {
  const paths = rules.paths();
  if (!Array.isArray(paths)) throw new BblocksError(paths);
  return paths.map((path) => {
    const operations = new Map<string, Operation>();
    const faults = [...path.faults];
    for (const method of METHODS.filter((it) => path.fields.has(it))) {
      const operation = operationOf(rules, path, method) as Operation | Diagnostic;
      if ("severity" in operation) faults.push(operation);
      else faults.push(...operation.unread.map(({ fault }) => fault));
      if ("label" in operation) operations.set(method, operation);
    }
    if (faults.length > 0) throw new BblocksError(faults);
    const flag = (name: string): unknown => path.fields.get(name)?.[0]?.value;
    return { ...path, isOptional: flag("x-optional") === true, needsOnlyOne: flag("x-match") === "some", operations };
  });
}

/** Nothing where the path has none of the operations, and need not have them. */
async function comparePath(comparison: Comparison, path: ApiPath, rule: PathRule): Promise<Diagnostic[] | undefined> {
  let found: Diagnostic[] | undefined = rule.operations.size === 0 ? [] : undefined;
  for (const [method, demanded] of rule.operations) {
    const own = operationOf(comparison.api, path, method);
    if (!own && demanded.part.at("x-optional").value === true) continue;
    found ??= [];
    if (!own) {
      const details = { ...path.part.place, rule: demanded.part.place };
      found.push(error("api-path", `${path.path} has no ${method.toUpperCase()}`, details));
    } else if ("severity" in own) found.push(unreadable(`${method.toUpperCase()} ${path.path}`, own));
    else {
      found.push(...(await compareParameters(comparison, own, demanded)));
      found.push(...(await compareResponses(comparison, own, demanded)));
    }
  }
  return found;
}

/** Beside `/items/{id}`, a `/items/bulk` that takes only POST is another resource, and no item. */
function matchesOf(index: PathIndex, rule: PathRule): ApiPath[] {
  const matches = rule.isOptional ? index.matching(rule.path) : index.serving(rule.path);
  const parentOf = (path: ApiPath): string => index.segmentsOf(path).slice(0, -1).join("/");
  const isTemplate = (path: ApiPath): boolean => isVariable(index.segmentsOf(path).at(-1));
  const templated = new Set(matches.filter(isTemplate).map(parentOf));
  const hasMethod = ({ fields }: ApiPath): boolean => [...rule.operations.keys()].some((method) => fields.has(method));
  return matches.filter((path) => isTemplate(path) || hasMethod(path) || !templated.has(parentOf(path)));
}

function bestOf(results: Diagnostic[][]): Diagnostic[] {
  const order: ClassStatus[] = ["met", "not-checked", "not-met"];
  const rank = (found: Diagnostic[]): number => order.indexOf(statusOf(found));
  const [best = []] = results.toSorted((a, b) => rank(a) - rank(b) || a.length - b.length);
  if (results.length === 1 || statusOf(best) !== "not-met") return best;
  return best.map((it) => ({
    ...it,
    hint: `one of ${results.length} such paths has to meet the class; this is the nearest`,
  }));
}

/** A collection need not have a class's paths, but one that has only some of them is suspect. */
function halfServed(index: PathIndex, matched: Map<PathRule, ApiPath[]>): Diagnostic[] {
  const nested = [...matched].flatMap(([rule, paths]) => {
    const segments = segmentsOf(rule.path);
    const isNested = isVariable(segments[1]) && segments.length > 2 && !rule.isOptional && !rule.needsOnlyOne;
    const owners = new Map(paths.map((path) => [index.segmentsOf(path)[1] as string, path]));
    return isNested && paths.length > 0 ? { rule, segments, owners } : [];
  });
  return nested.flatMap(({ rule, segments: [list, , ...rest], owners }) => {
    if ([...owners.keys()].some(isVariable)) return [];
    const all = new Map(nested.filter(({ segments }) => segments[0] === list).flatMap((it) => [...it.owners]));
    const lacking = [...all].filter(([owner]) => !owners.has(owner) && !isVariable(owner));
    return lacking.map(([owner, { path, part }]) => {
      const message = `there is ${path}, but no /${[list, owner, ...rest].join("/")}`;
      return warning("api-path", message, { ...part.place, rule: rule.part.place });
    });
  });
}

/** What the definition shows of a class's paths. */
export async function comparePaths(comparison: Comparison, index: PathIndex, rules: PathRule[]): Promise<Diagnostic[]> {
  const { place } = comparison.api.root.at("paths");
  const matched = new Map(rules.map((rule) => [rule, matchesOf(index, rule)]));
  const found: Diagnostic[] = [];
  let compared = 0;
  for (const [rule, paths] of matched) {
    const results: Diagnostic[][] = [];
    for (const path of paths) {
      const result = await comparePath(comparison, path, rule);
      if (result) results.push(result);
    }
    if (paths.length === 0 && !rule.isOptional)
      results.push([error("api-path", `there is no path ${rule.path}`, { ...place, rule: rule.part.place })]);
    compared += results.length;
    found.push(...(rule.needsOnlyOne ? bestOf(results) : results.flat()));
  }
  if (compared === 0) return [unchecked("the definition has none of the paths that this class is about", place)];
  return [...found, ...halfServed(index, matched)];
}
