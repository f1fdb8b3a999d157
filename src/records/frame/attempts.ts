// Writing a record tries one spelling after another. What an abandoned attempt did has to be undone.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { Expectation } from "./expectation.js";
import type { Resource } from "./graph.js";

/** What writing did, beside giving a value. */
export type Effect =
  | { embedded: Resource }
  /** A node got a reference where it could have been embedded, in the hope of a better place. */
  | { passedOver: Resource; rank: number }
  /** A blank node is written twice, and needs a label in both places. */
  | { repeated: Resource }
  /** A value is written as if its key had this definition. */
  | { redefined: string; definition: JsonObject; isEverywhere: boolean }
  | { note: Diagnostic };

export class Attempts {
  readonly effects: Effect[] = [];
  readonly embedded = new Set<Resource>();

  /** @param steps the values that may be written before only first choices are made, which keeps the time linear */
  constructor(public steps: number) {}

  get isHurried(): boolean {
    return this.steps <= 0;
  }

  add(effect: Effect): void {
    this.effects.push(effect);
    if ("embedded" in effect) this.embedded.add(effect.embedded);
  }

  /** Takes back the effects after the first `count`, and gives them. */
  undo(count: number): Effect[] {
    const undone = this.effects.splice(count);
    for (const effect of undone) if ("embedded" in effect) this.embedded.delete(effect.embedded);
    return undone;
  }

  /** What the first choice gives that the place accepts. Where none does, what the very first gave. */
  first<Choice>(expected: Expectation, choices: readonly Choice[], write: (choice: Choice) => Json): Json {
    const start = this.effects.length;
    const value = write(choices[0] as Choice);
    if (choices.length === 1 || this.isHurried || expected.accepts(value)) return value;
    const effects = this.undo(start);
    for (const choice of choices.slice(1)) {
      const other = write(choice);
      if (expected.accepts(other)) return other;
      this.undo(start);
    }
    for (const effect of effects) this.add(effect);
    return value;
  }
}
