import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { isNumber } from "../../json/exact-number.js";
import { splitPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import type { Part } from "../../register/openapi/part.js";

interface Ledger {
  /** The pointers of the values that have gone into the blocks. */
  taken: Set<string>;
  diagnostics: Diagnostic[];
}

/** A value of the profile builder's file. Reading it marks it, so that what is left over can be named. */
export class Field {
  constructor(
    readonly part: Part,
    private readonly ledger: Ledger = { taken: new Set(), diagnostics: [] },
  ) {}

  get exists(): boolean {
    return (this.part.value ?? undefined) !== undefined;
  }

  get diagnostics(): Diagnostic[] {
    return this.ledger.diagnostics;
  }

  /** "extent_requirements.allowed_crs" */
  get name(): string {
    return splitPointer(this.part.pointer).join(".") || "the profile";
  }

  at(...keys: string[]): Field {
    return new Field(
      keys.reduce((part, key) => part.at(key), this.part),
      this.ledger,
    );
  }

  refuse(problem: string): undefined {
    this.diagnostics.push(error("invalid-profile", `${this.name} ${problem}`, this.part.place));
  }

  take(): Json | undefined {
    this.ledger.taken.add(this.part.pointer);
    return this.part.value ?? undefined;
  }

  text(): string | undefined {
    const value = this.take();
    if (value === undefined || typeof value === "string") return value;
    if (!isNumber(value)) return this.refuse("should be text");
    // As it is written: version 1.0 is not version 1.
    const { document, pointer } = this.part;
    const span = document.span(pointer);
    return span ? document.text.slice(span.start, span.end) : String(value);
  }

  requiredText(): string {
    return (this.exists ? this.text() : this.refuse("is missing")) ?? "";
  }

  flag(): boolean | undefined {
    const value = this.take();
    return value === undefined || typeof value === "boolean" ? value : this.refuse("should be true or false");
  }

  map(): JsonObject | undefined {
    const value = this.take();
    return value === undefined || isObject(value) ? value : this.refuse("should be a map");
  }

  items(): Field[] {
    if (this.exists && !Array.isArray(this.part.value)) return this.refuse("should be a list") ?? [];
    return this.part.entries.map(([key]) => this.at(key));
  }

  texts(): string[] {
    return this.items().flatMap((item) => item.text() ?? []);
  }

  /** The items of a list by a key that each needs, and no two may share. */
  itemsBy(key: string): Map<string, Field> {
    const items = new Map<string, Field>();
    for (const item of this.items()) {
      const id = item.at(key).requiredText();
      if (id !== "" && items.has(id)) item.at(key).refuse(`"${id}" stands twice`);
      items.set(id, item);
    }
    return items;
  }

  /** A warning for each key that nothing has read, at its highest level. */
  leftOver(hints: Record<string, string>): Diagnostic[] {
    const { part, ledger } = this;
    const isEmpty = typeof part.value === "object" && part.entries.length === 0;
    if (ledger.taken.has(part.pointer) || isEmpty) return [];
    const isOpened = [...ledger.taken].some((it) => it.startsWith(`${part.pointer}/`));
    if (isOpened) return part.entries.flatMap(([key]) => this.at(key).leftOver(hints));
    const key = splitPointer(part.pointer).at(-1) ?? "";
    const hint = Object.hasOwn(hints, key) ? hints[key] : undefined;
    const members = isObject(part.value) ? ` (${part.entries.map(([name]) => name).join(", ")})` : "";
    return [warning("not-converted", `${this.name}${members} is not converted`, { ...part.place, hint })];
  }
}

/** Without the members that are undefined, or are empty lists. */
export function present(members: Record<string, Json | undefined>): JsonObject {
  const isThere = (value: Json | undefined): boolean =>
    value !== undefined && !(Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(members).filter(([, value]) => isThere(value))) as JsonObject;
}
