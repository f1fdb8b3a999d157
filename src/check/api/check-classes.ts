import { type Diagnostic, distinct, error, info, isError, warning } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { stringsOf } from "../../json/value.js";
import { Definition, definitionOf, isApi } from "../../register/openapi/definition.js";
import { versionOf } from "../../register/openapi/part.js";
import { structuralFaults } from "../../register/openapi/structure.js";
import type { Register } from "../../register/register.js";
import { loadPackage } from "../../source/load-package.js";
import { checkAgainstDefinition, checkBodies } from "./check-bodies.js";
import { type Classes, type RuleBlock, SHIPPED_FOLDER } from "./classes.js";
import { comparePaths, pathRulesOf } from "./compare-paths.js";
import { type ClassStatus, statusOf, unchecked, unreadable } from "./findings.js";
import { indexOf, PathIndex } from "./match-paths.js";
import { operationFaults } from "./operation-faults.js";
import { Sampler } from "./sampler.js";
import type { Target } from "./target.js";
import { danglingReferences } from "./validity.js";

export interface ClassResult {
  uri: string;
  /** "met" says that all holds which the definition, and the sampled bodies, can show. */
  status: ClassStatus;
  diagnostics: Diagnostic[];
}

/** A class to check. */
interface Wanted {
  uri: string;
  ruleBlock?: RuleBlock;
  rules?: Definition;
  prerequisites: string[];
}

/** The classes, then their prerequisites. */
async function withPrerequisites(classes: Classes, given: Map<string, RuleBlock | undefined>): Promise<Wanted[]> {
  const all = new Map(given);
  const wanted: Wanted[] = [];
  for (const [uri, ruleBlock] of all) {
    const rules =
      ruleBlock && isApi(ruleBlock.block) ? await definitionOf(ruleBlock.register, ruleBlock.block) : undefined;
    const prerequisites = [
      ...(ruleBlock ? classes.prerequisitesOf(ruleBlock, uri, [...all.keys()]) : []),
      ...stringsOf(rules?.root.at("x-prerequisites").value),
    ];
    for (const other of prerequisites) if (!all.has(other)) all.set(other, classes.find(other));
    wanted.push({ uri, ruleBlock, rules, prerequisites });
  }
  return wanted;
}

function checkVersion({ root }: Definition, version: string, faults: Diagnostic[]): Diagnostic[] {
  const { place, value } = root.at("openapi");
  if (versionOf(root) !== version)
    return [error("invalid-openapi", `the definition is OpenAPI ${value}, not ${version}`, place)];
  const [first] = faults;
  if (!first) return [];
  const { file, line, column } = first;
  return [error("invalid-openapi", `the definition is not valid OpenAPI ${version}`, { file, line, column })];
}

/** A class is not met while one that it builds on is not. */
function inheritFailures(wanted: Wanted[], results: Map<string, ClassResult>): void {
  const failed = [...results.values()].filter(({ status }) => status === "not-met");
  for (const { uri } of failed) {
    for (const dependent of wanted.filter(({ prerequisites }) => prerequisites.includes(uri))) {
      const result = results.get(dependent.uri) as ClassResult;
      if (result.status !== "not-met") failed.push(result);
      result.status = "not-met";
      result.diagnostics.push(error("api-prerequisite", `it builds on ${uri}, which is not met`));
    }
  }
}

function undeclared({ uri, prerequisites }: Wanted, { declared }: Target, classes: Classes): Diagnostic[] {
  if (!declared) return [];
  // One that is declared in a near spelling has its own note.
  const known = new Set([...declared.keys()].map((it) => (classes.find(it) ? it : classes.nearMatch(it))));
  const place = declared.get(uri)?.place;
  return prerequisites
    .filter((it) => !known.has(it) && !declared.has(it))
    .map((it) => warning("api-prerequisite", `it builds on ${it}, which the API does not declare`, place));
}

const inPackage = (diagnostic: Diagnostic): Diagnostic =>
  diagnostic.rule
    ? { ...diagnostic, rule: { ...diagnostic.rule, file: `bblocks-kit/${SHIPPED_FOLDER}/${diagnostic.rule.file}` } }
    : diagnostic;

export interface Scope {
  classes: Classes;
  /** By their URIs; an unknown class has no rules. */
  given: Map<string, RuleBlock | undefined>;
  /** The landing page, where bodies are to be sampled. */
  sampleAt?: string;
}

/** Checks an API against classes. The diagnostics outside them concern its definition as a whole. */
export async function checkClasses(
  register: Register,
  target: Target,
  { classes, given, sampleAt }: Scope,
): Promise<{ classes: ClassResult[]; diagnostics: Diagnostic[] }> {
  const wanted = await withPrerequisites(classes, given);
  const pathRules = new Map(wanted.map(({ rules }) => [rules, rules ? pathRulesOf(rules) : []]));
  const api = await Definition.of(register, target.definition.document);
  const checker = new SchemaChecker(loadPackage, { compile: false });
  const diagnostics = [
    ...(await structuralFaults(register, api.root.document, versionOf(api.root) as string)),
    ...danglingReferences(api),
    ...operationFaults(api),
  ];
  const faults = diagnostics.filter(isError);
  const index = indexOf(api, [...pathRules.values()].flat(), target.landingPage);
  const isIndexed = index instanceof PathIndex;
  if (isIndexed && index.prefix.length > 0) {
    const message = `the paths are read as under /${index.prefix.join("/")}`;
    diagnostics.push(info("api-prefix", message, api.root.at("paths").place));
  }
  const sampling =
    isIndexed && sampleAt !== undefined ? { sampler: new Sampler(api, index, sampleAt), checker } : undefined;

  const findingsOf = async ({ uri, ruleBlock, rules }: Wanted): Promise<Diagnostic[]> => {
    const place = target.declared?.get(uri)?.place;
    if (!ruleBlock)
      return [unchecked("no rules are known for this class", { ...place, hint: didYouMean(classes.nearMatch(uri)) })];
    const version = rules?.root.text("x-openapi-version");
    const own = pathRules.get(rules) ?? [];
    const found = version === undefined ? [] : checkVersion(api, version, faults);
    if (!rules || own.length === 0)
      return version === undefined
        ? [unchecked("this class demands nothing that a definition can show", place)]
        : found;
    if (!isIndexed) return [...found, unreadable("what the paths offer", index)];
    found.push(...(await comparePaths({ api, rules }, index, own)));
    if (sampling) found.push(...(await checkBodies(sampling, rules, own)));
    return ruleBlock.isShipped ? found.map(inPackage) : found;
  };
  const results = new Map<string, ClassResult>();
  for (const each of wanted) {
    const found = distinct([...(await findingsOf(each)), ...undeclared(each, target, classes)]);
    results.set(each.uri, { uri: each.uri, status: statusOf(found), diagnostics: found });
  }
  inheritFailures(wanted, results);
  if (sampling) diagnostics.push(...(await checkAgainstDefinition(sampling, api)));
  return { classes: [...results.values()], diagnostics };
}
