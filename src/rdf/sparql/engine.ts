import type { Store } from "oxigraph";
import { BblocksError, type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";

/** Called at the first query, so that shapes without SPARQL do not pay for 4 MB of WebAssembly. */
export type LoadEngine = () => { Store: typeof Store };

/** What running shapes and queries needs from Node or a browser. */
export interface Engine {
  loadEngine: LoadEngine;
  /** Makes the next `loadEngine` start afresh: WebAssembly that was stopped midway is in no state to go on. */
  discardEngine?(): void;
  /** Runs a task, or stops it. A browser has no such means, and ends its worker instead. */
  finishesWithin?(seconds: number, task: () => void): boolean;
}

const TRIPLES_A_SECOND = 5000;

/** Work that the time limit stops, and that can then say what it was at. */
export interface Bounded<T> {
  triples: number;
  run(): T;
  culprit(): { what: string } & Omit<Diagnostic, "code" | "severity" | "message">;
}

/** Throws `limit-exceeded` for work that takes longer than any sound rule would on a graph of that size. */
export function withinTime<T>(engine: Engine, { triples, run, culprit }: Bounded<T>): T {
  if (!engine.finishesWithin) return run();
  const seconds = LIMITS.checkSeconds + Math.floor(triples / TRIPLES_A_SECOND);
  let result: T | undefined;
  const task = (): void => {
    result = run();
  };
  if (engine.finishesWithin(seconds, task)) return result as T;
  engine.discardEngine?.();
  const { what, ...details } = culprit();
  throw new BblocksError(error("limit-exceeded", `${what} was stopped after ${seconds} s`, details));
}
