import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { nearest } from "../../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";

/** Reads `examples.yaml` or `tests.yaml`, and says where it strays from its layout. */
export class Listing {
  constructor(
    readonly document: ParsedDocument,
    private readonly diagnostics: Diagnostic[],
  ) {}

  at(pointer: string): Json | undefined {
    return valueAt(this.document.value, pointer) ?? undefined;
  }

  refuse(pointer: string, message: string, severity = error): undefined {
    this.diagnostics.push(severity("invalid-examples", message, this.document.place(pointer)));
  }

  text(pointer: string): string | undefined {
    const value = this.at(pointer);
    if (typeof value !== "object") return value === undefined ? undefined : String(value);
    return this.refuse(pointer, `${pointer.split("/").at(-1)} should be text`);
  }

  /** Warns of each key of a map that is nearly one of these. Other keys are left to other tools. */
  noteSlips(pointer: string, known: string[]): void {
    for (const key of Object.keys(this.at(pointer) ?? {})) {
      const meant = known.includes(key) ? undefined : nearest(key, known);
      if (meant) this.refuse(joinPointer(pointer, key), `"${key}" is not read; is it meant to be "${meant}"?`, warning);
    }
  }

  /** The pointers of the maps in a list. */
  items(pointer: string, what: string): string[] {
    const list = this.at(pointer) ?? [];
    if (!Array.isArray(list)) return this.refuse(pointer, `expected a list of ${what}`) ?? [];
    const pointers = list.map((_, index) => joinPointer(pointer, index));
    return pointers.filter((it) => isObject(this.at(it)) || this.refuse(it, `each of the ${what} should be a map`));
  }

  prefixes(pointer: string): Record<string, string> {
    const value = this.at(`${pointer}/prefixes`) ?? {};
    if (!isObject(value)) return this.refuse(`${pointer}/prefixes`, "prefixes should be a map", warning) ?? {};
    const isUsable = ([name, iri]: [string, Json]): boolean | undefined =>
      (typeof iri === "string" && /^\S+:\S*$/.test(iri)) ||
      this.refuse(
        joinPointer(pointer, "prefixes", name),
        `the prefix "${name}" is left out: expected an absolute IRI`,
        warning,
      );
    return Object.fromEntries(entriesOf(value).filter(isUsable)) as Record<string, string>;
  }
}
