/** The faults that a register already has, so that CI fails only for new ones. */

import { BblocksError, type Diagnostic, distinct, error, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type Json, member } from "../../json/value.js";
import { placeOfExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import type { CheckedExample, CheckedExamples } from "./check-examples.js";
import type { BaselineComparison, BaselineFault } from "./result.js";

export const BASELINE_FILE = "examples-baseline.json";
const VERSION = 1;

export type Found = Map<Diagnostic, BaselineFault>;

const FIELDS = ["block", "file", "code", "severity", "pointer", "message"] as const;
const keyOf = (fault: BaselineFault): string => JSON.stringify(FIELDS.map((field) => fault[field]));
const isVerdict = ({ code }: { code: string }): boolean => code === "schema-violation" || code === "shacl-result";

function reasonsToFail({ passed, example, diagnostics }: CheckedExample, strict: boolean): Diagnostic[] {
  if (passed) return [];
  const fails = (it: Diagnostic): boolean => isError(it) || (strict && isVerdict(it) && it.severity === "warning");
  return diagnostics.filter((it) => fails(it) && !(example.requireFail && isVerdict(it)));
}

/** Every reason why a run fails, each with its entry in a baseline. */
export function faultsOf(register: Register, checked: CheckedExamples): Found {
  const withAddresses = register.store.withAddresses(register.sourcesDir);
  const entryOf = (it: Diagnostic, file: string, block = ""): [Diagnostic, BaselineFault] => {
    const { code, severity, pointer: exact = "" } = it;
    const pointer = exact.replace(/\/\d+(?=\/|$)/g, "/*");
    const message = withAddresses(it.message)
      .replace(exact, () => pointer)
      .replace(/(\.[a-z]\w+)(:\d+)+\b/gi, "$1")
      .replace(/\b(line|column) \d+/g, "$1 *");
    return [it, { block, file: withAddresses(file), code, severity, pointer, message, count: 1 }];
  };
  const ofRegister = [...register.warnings, ...checked.diagnostics, ...checked.blocks.flatMap((it) => it.diagnostics)];
  const ofExamples = checked.blocks.flatMap(({ block, results }) =>
    results.flatMap((result) =>
      reasonsToFail(result, checked.strict).map((it) =>
        entryOf(it, placeOfExample(register, result.example).file, block.path),
      ),
    ),
  );
  return new Map([
    ...distinct(ofRegister.filter(isError)).map((it) => entryOf(it, it.file ?? "", it.block)),
    ...ofExamples,
  ]);
}

function tallied(faults: Iterable<BaselineFault>): Map<string, BaselineFault> {
  const byKey = new Map<string, BaselineFault>();
  for (const it of faults) byKey.set(keyOf(it), { ...it, count: it.count + (byKey.get(keyOf(it))?.count ?? 0) });
  return byKey;
}

export function baselineText(faults: Iterable<BaselineFault>): string {
  const sorted = [...tallied(faults)].sort(([a], [b]) => (a < b ? -1 : 1));
  return stringifyJson({ baseline: VERSION, faults: sorted.map(([, fault]) => ({ ...fault })) });
}

export function readBaseline(document: ParsedDocument): BaselineFault[] {
  const refuse = (message: string, pointer: string, hint?: string): BblocksError =>
    new BblocksError(error("invalid-baseline", message, { ...document.place(pointer), hint }));
  const [version, faults] = [member(document.value, "baseline"), member(document.value, "faults")];
  if (typeof version === "number" && version > VERSION) {
    throw refuse(
      `this baseline has version ${version}, and only ${VERSION} is known`,
      "/baseline",
      "update bblocks-kit",
    );
  }
  if (version !== VERSION || !Array.isArray(faults))
    throw refuse('is no baseline: expected "baseline": 1 and a list of "faults"', "");
  return faults.map((fault: Json, index) => {
    const count = member(fault, "count");
    const isSound = FIELDS.every((field) => typeof member(fault, field) === "string") && Number.isInteger(count);
    if (isObject(fault) && isSound && Number(count) > 0) return fault as unknown as BaselineFault;
    throw refuse(`expected the texts ${FIELDS.join(", ")}, and a count above 0`, `/faults/${index}`);
  });
}

/** What a run looks for. A fault outside it has not gone just because it is not found. */
export interface Scope {
  /** Missing for all blocks. */
  blocks?: Set<string>;
  shacl: boolean;
  strict: boolean;
}

export function compareWithBaseline(
  listed: BaselineFault[],
  found: Found,
  { blocks, shacl, strict }: Scope,
): Omit<BaselineComparison, "file"> & { unseen: BaselineFault[] } {
  const remaining = tallied(listed);
  const [known, added]: [Diagnostic[], Diagnostic[]] = [[], []];
  for (const [diagnostic, fault] of found) {
    const entry = remaining.get(keyOf(fault));
    (entry?.count ? known : added).push(diagnostic);
    if (entry?.count) entry.count--;
  }
  const unreadable = new Set(
    added.filter((it) => !isVerdict(it) && it.code !== "expected-failure").map((it) => found.get(it)?.file),
  );
  const isSeen = (fault: BaselineFault): boolean =>
    (!blocks || blocks.has(fault.block)) &&
    (shacl || !/shacl|shape|jsonld|context/.test(fault.code === "not-checked" ? fault.message : fault.code)) &&
    (strict || fault.severity === "error") &&
    !(isVerdict(fault) && unreadable.has(fault.file));
  const missed = [...remaining.values()].filter(({ count }) => count > 0);
  return { known, added, gone: missed.filter(isSeen), unseen: missed.filter((it) => !isSeen(it)) };
}
