import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../diagnostics/limits.js";
import { stringsOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { compilePattern, regExpOf } from "../schema/pattern.js";
import { quickLengthOf } from "../schema/pattern-cost.js";

/** Runs a task, and gives false if it had to be stopped. */
export type FinishesWithin = (seconds: number, task: () => void) => boolean;

/** Loads packages, and limits a match's time where the host can. */
type Host = ((name: string) => unknown) & { finishesWithin?: FinishesWithin };

/** A match was stopped, so nothing is known of the document. */
export class MatchStopped extends Error {
  constructor(
    readonly node: SchemaNode,
    readonly keyword: string,
    readonly source: string,
    readonly text: string,
  ) {
    super(`the pattern /${source}/ takes more than ${LIMITS.patternSeconds} s`);
  }
}

const MAX_KEPT = 1000;
const LONGEST_KEPT = 1000;

/** Where a schema's patterns meet data. The matches of one document share a time limit. */
export class Matcher {
  private spent = 0;
  /** The latest answers that needed the limit, with null for a stop. Harvests repeat their values. */
  private readonly answers = new Map<string, boolean | null>();

  constructor(private readonly load: Host) {}

  startDocument(): void {
    this.spent = 0;
  }

  /** Whether each pattern of a schema is a regular expression. */
  canRead(node: SchemaNode): boolean {
    return [...stringsOf(node.data("pattern")), ...node.members("patternProperties").keys()].every(regExpOf);
  }

  /** Throws, with the keyword's line, for a text that is no regular expression. The test throws `MatchStopped`. */
  testOf(source: string, node: SchemaNode, keyword: string): (text: string) => boolean {
    const pattern = compilePattern(source);
    if (typeof pattern === "string") {
      const message = `${JSON.stringify(source)} is no regular expression: ${pattern}`;
      throw new BblocksError(error("invalid-schema", message, node.place(keyword)));
    }
    const { finishesWithin } = this.load;
    if (!finishesWithin) return (text) => pattern.test(text);
    const quickLength = quickLengthOf(pattern, this.load);
    return (text) => {
      const answer = text.length <= quickLength ? pattern.test(text) : this.limited(pattern, text, finishesWithin);
      if (answer === null) throw new MatchStopped(node, keyword, source, text);
      return answer;
    };
  }

  private limited(pattern: RegExp, text: string, finishesWithin: FinishesWithin): boolean | null {
    const key = text.length > LONGEST_KEPT ? undefined : JSON.stringify([pattern.source, pattern.flags, text]);
    const known = key === undefined ? undefined : this.answers.get(key);
    if (known !== undefined) return known;
    if (this.spent > LIMITS.patternSeconds * 1000) return null;
    let answer: boolean | null = null;
    finishesWithin(LIMITS.patternSeconds, () => {
      const start = performance.now();
      answer = pattern.test(text);
      this.spent += performance.now() - start;
    });
    if (this.answers.size >= MAX_KEPT) this.answers.clear();
    if (key !== undefined) this.answers.set(key, answer);
    return answer;
  }
}
