import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { fromBytes } from "./bytes.js";
import type { Directive } from "./directives.js";
import { type Pattern, PatternFault, readPattern } from "./pattern.js";

/** One directive, and the two ways in which reading it can go wrong. */
export class DirectiveReader {
  constructor(
    readonly directive: Directive,
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** Apache refuses the whole file, and answers every request with 500. */
  invalid(message: string, hint?: string): void {
    this.diagnostics.push(error("invalid-htaccess", fromBytes(message), { ...this.directive.place, hint }));
  }

  unmodelled(what: string, effect = "what depends on it is shown as unknown", hint?: string): void {
    const message = `${fromBytes(what)} is not modelled; ${effect}`;
    this.diagnostics.push(warning("directive-unmodelled", message, { ...this.directive.place, hint }));
  }

  pattern(text: string, ignoreCase: boolean): Pattern | undefined {
    try {
      return readPattern(text, ignoreCase);
    } catch (thrown) {
      if (!(thrown instanceof PatternFault)) throw thrown;
      if (thrown.kind === "invalid") this.invalid(`"${text}" is no regular expression: ${thrown.message}`);
      else this.unmodelled(thrown.message);
      return undefined;
    }
  }
}
