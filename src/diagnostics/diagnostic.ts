import type { JsonObject } from "../json/value.js";
import type { Code } from "./codes.js";
import { describePlace, type Place } from "./place.js";
import { maskSecrets } from "./secrets.js";

export type Severity = "error" | "warning" | "info";

/** The worst first. */
export const SEVERITIES: readonly Severity[] = ["error", "warning", "info"];

export interface Diagnostic extends Partial<Place> {
  code: Code;
  severity: Severity;
  message: string;
  /** The block's path under the sources folder. */
  block?: string;
  /** For a fault in data: the JSON pointer into the document. */
  pointer?: string;
  /** For a fault in data: where the broken rule is written. */
  rule?: Place;
  hint?: string;
}

/** Those of one severity keep their order. */
export const worstFirst = <T extends { severity: Severity }>(all: readonly T[]): T[] =>
  all.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

type Details = Partial<Omit<Diagnostic, "code" | "severity" | "message">>;

const withSeverity =
  (severity: Severity) =>
  (code: Code, message: string, details: Details = {}): Diagnostic => {
    const diagnostic = { code, severity, message, ...details };
    for (const key of ["message", "file", "excerpt", "hint"] as const) {
      const text = diagnostic[key];
      if (text) diagnostic[key] = maskSecrets(text);
    }
    return diagnostic;
  };

export const error = withSeverity("error");
export const warning = withSeverity("warning");
export const info = withSeverity("info");

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** Whether a diagnostic fails a check: an error does, and under `--strict` a warning too. */
export function failsCheck({ severity }: Diagnostic, strict = false): boolean {
  return severity === "error" || (strict && severity === "warning");
}

/** Each fault once, however many blocks reach it. */
export function distinct(diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  const seen = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { file, line, column, code, message, pointer } = diagnostic;
    const key = [file, line, column, code, pointer, message].join("\0");
    if (!seen.has(key)) seen.set(key, diagnostic);
  }
  return [...seen.values()];
}

/** The documented JSON form: every fixed field is there, null where it does not apply. */
export function diagnosticToJson(diagnostic: Diagnostic): JsonObject {
  const { code, severity, message, file = null, line = null, column = null, block = null } = diagnostic;
  const json: JsonObject = { code, severity, message, file, line, column, block };
  const { pointer, rule, hint } = diagnostic;
  if (pointer !== undefined) json.pointer = pointer;
  if (rule) json.rule = { file: rule.file, line: rule.line ?? null, column: rule.column ?? null };
  if (hint) json.hint = hint;
  return json;
}

/** Wrong usage, or input that cannot be read or resolved. `diagnostics` lists every fault found. */
export class BblocksError extends Error {
  override readonly name = "BblocksError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic | Diagnostic[]) {
    const all = distinct([diagnostics].flat());
    const describe = ({ file, line, message }: Diagnostic): string =>
      file ? `${describePlace({ file, line })}: ${message}` : message;
    super(all.filter(isError).map(describe).join("\n"));
    this.diagnostics = all;
  }
}

/** The diagnostics of a caught `BblocksError`. Anything else is a fault of ours, and is thrown on. */
export function diagnosticsOf(thrown: unknown): Diagnostic[] {
  if (thrown instanceof BblocksError) return thrown.diagnostics;
  throw thrown;
}

export function throwOnErrors(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(isError)) throw new BblocksError(diagnostics);
}

export function usageError(message: string, hint?: string): BblocksError {
  return new BblocksError(error("usage", message, { hint }));
}
