// Writing a record tries one spelling after another. What an abandoned attempt did has to be undone.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { Expectation } from "./expectation.js";
import type { Edge, Resource } from "./graph.js";

/** What writing did, beside giving a value. */
export type Effect =
  /** A node, one of the duplicates among its edges, or an edge under a `@reverse` term. */
  | { embedded: Resource | Edge }
  /** A node got a reference where it could have been embedded, in the hope of a better place. */
  | { passedOver: Resource; rank: number }
  /** A blank node is written twice, and needs a label in both places. */
  | { repeated: Resource }
  /** A value is written as if its key had this definition. */
  | { redefined: string; definition: JsonObject; isEverywhere: boolean }
  | { note: Diagnostic };

export class Attempts {
  readonly effects: Effect[] = [];
  /** Whether any attempt has defined a key anew. In most records none does. */
  hasRedefined = false;
  readonly embedded = new Set<Resource | Edge>();

  /** @param steps the values that may be written before only first choices are made, which keeps the time linear */
  constructor(public steps: number) {}

  get isHurried(): boolean {
    return this.steps <= 0;
  }

  add(effect: Effect): void {
    this.effects.push(effect);
    if ("embedded" in effect) this.embedded.add(effect.embedded);
    else if ("redefined" in effect) this.hasRedefined = true;
  }

  /** Takes back the effects after the first `count`, and gives them. */
  undo(count: number): Effect[] {
    const undone = this.effects.splice(count);
    for (const effect of undone) if ("embedded" in effect) this.embedded.delete(effect.embedded);
    return undone;
  }

  /** Whether a value since then is not written exactly, or only through a term of its own. */
  private hasCompromise(start: number): boolean {
    return this.effects.slice(start).some((effect) => "redefined" in effect || "note" in effect);
  }

  /**
   * What the first choice gives that the place accepts. Where none does, what the very first gave.
   * @param isChoosy whether a choice without a compromise is better than an earlier one with
   */
  first<Choice>(
    expected: Expectation,
    choices: readonly Choice[],
    write: (choice: Choice) => Json,
    isChoosy = false,
  ): Json {
    if (choices.length === 1 || this.isHurried) return write(choices[0] as Choice);
    const start = this.effects.length;
    let best: { value: Json; effects: Effect[]; isAccepted: boolean } | undefined;
    for (const choice of choices) {
      const value = write(choice);
      const isAccepted = expected.accepts(value);
      if (isAccepted && !(isChoosy && this.hasCompromise(start))) return value;
      const effects = this.undo(start);
      if (!best || (isAccepted && !best.isAccepted)) best = { value, effects, isAccepted };
    }
    for (const effect of best?.effects ?? []) this.add(effect);
    return best?.value ?? null;
  }
}
