import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Diagnostic, Severity } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/format.js";
import { findRoot } from "../register/locate.js";
import { isInside, relativePath } from "../source/paths.js";

/** Of each severity. GitHub shows far fewer, and a harvest may have millions. */
const MOST = 1000;

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

export const isGitHubActions = (): boolean => process.env.GITHUB_ACTIONS === "true";

/** The runner obeys `::` at a line's start and `##[` anywhere, so text from a user's file may hold neither. */
export const defused = (text: string): string => text.replace(/^(\s*:):/gm, "$1 :").replaceAll("##[", "## [");

/** The same for JSON and RDF, where these can stand only in a string. An escape keeps the string's value. */
export const defusedData = (text: string): string =>
  text.replace(/^(\s*:):/gm, "$1\\u003A").replaceAll("##[", "#\\u0023[");

/** Faults as workflow commands of GitHub Actions, which shows each on its line of a pull request. */
export class Annotations {
  private readonly made: Record<Severity, Set<string>> = { error: new Set(), warning: new Set(), info: new Set() };

  /** @param register what the places of diagnostics are relative to */
  constructor(public register: { root?: string; sources?: string }) {}

  /** From the root of the checkout. A record outside the register is named as it was typed. */
  private pathOf(file: string): string | undefined {
    if (/^[a-z]{2,}:\/\//i.test(file)) return undefined;
    this.register.root ??= findRoot(process.cwd(), this.register.sources) ?? process.cwd();
    const candidates = [resolve(this.register.root, file), resolve(file)] as const;
    const path = candidates.find((it) => existsSync(it)) ?? candidates[0];
    const checkout = process.env.GITHUB_WORKSPACE || process.cwd();
    return isInside(checkout, path) ? relativePath(checkout, path) : file;
  }

  private lineOf({ severity, code, message, hint, file, line, column }: Diagnostic): string {
    const path = file === undefined ? undefined : this.pathOf(file);
    const place = path === undefined ? {} : { file: path, line, col: column };
    const properties = Object.entries({ ...place, title: code })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const remote = file !== undefined && path === undefined ? `in ${file}` : undefined;
    const text = [message, hint, remote].flatMap((part) => (part ? printable(part) : [])).join("\n");
    return `::${severity === "info" ? "notice" : severity} ${properties.join(",")}::${escapeData(text)}\n`;
  }

  /** The lines for those that have had none yet. */
  textOf(diagnostics: readonly Diagnostic[]): string {
    const lines = diagnostics.map((diagnostic) => {
      const made = this.made[diagnostic.severity];
      const line = made.size < MOST ? this.lineOf(diagnostic) : "";
      if (made.has(line)) return "";
      made.add(line);
      return line;
    });
    return lines.join("");
  }
}
