import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import { BLOCK_REF } from "../../schema/link/dialect.js";

export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/** A value of an OpenAPI document, or its absence, that knows where it is written. */
export class Part {
  constructor(
    readonly document: ParsedDocument,
    readonly pointer = "",
    readonly value: Json | undefined = valueAt(document.value, pointer),
  ) {}

  /** The same for the same part, however it was reached. */
  get address(): string {
    return `${this.document.url}#${this.pointer}`;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  /** The members of a map, or the items of a list. */
  get entries(): [string, Part][] {
    const { value } = this;
    const keys = Array.isArray(value) ? value.map((_, index) => String(index)) : isObject(value) ? keysOf(value) : [];
    return keys.map((key) => [key, this.at(key)]);
  }

  /** The OGC pipeline lets `x-bblocks-ref` replace the `$ref` beside it. */
  get reference(): string | undefined {
    return this.text(BLOCK_REF) ?? this.text("$ref");
  }

  get place(): Place {
    return this.document.place(this.pointer);
  }

  at(key: string): Part {
    return new Part(this.document, joinPointer(this.pointer, key), member(this.value, key));
  }

  text(key: string): string | undefined {
    const value = member(this.value, key);
    return typeof value === "string" ? value : undefined;
  }
}

export const isExtension = (key: string): boolean => key.startsWith("x-");

/** "3.0" for a document that declares 3.0.4. */
export function versionOf(document: Part): string | undefined {
  const declared = document.at("openapi").value;
  // Unquoted, YAML reads 3.0 as a number.
  return /^\d+\.\d+/.exec(typeof declared === "number" ? declared.toFixed(1) : String(declared))?.[0];
}
