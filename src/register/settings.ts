import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { previewJson } from "../json/stringify.js";
import { isObject, type Json, type JsonObject, keysOf } from "../json/value.js";
import type { MergeMode } from "../schema/merge/merger.js";
import { DEFAULT_MAX_INLINE_SIZE, type Shape } from "../schema/render/shapes.js";
import {
  BLOCK_OUTPUTS,
  type BlockOutput,
  EXTRA_OUTPUTS,
  type ExtraOutput,
  INDENTED_OUTPUTS,
  type IndentedOutput,
} from "./outputs.js";

/** `bblocks-config.yaml`, with a default for everything. */
export interface Settings {
  name: string | undefined;
  abstract: string | undefined;
  description: string | undefined;
  /** Empty, or ends with a dot. */
  identifierPrefix: string;
  imports: string[];
  downcompileOas30: boolean;
  maxInlineSize: number;
  merge: MergeMode;
  flattenAllOf: boolean;
  /** That of `resolvedSchema.json`. It comes before `flattenAllOf`. */
  resolvedShape: Shape | undefined;
  /** Whether OpenAPI 3.0's `nullable` counts in files that declare no dialect. */
  nullable: boolean;
  outputs: ExtraOutput[];
  omit: BlockOutput[];
  /** One step of indentation, for the outputs that do not have two spaces. */
  indent: Partial<Record<IndentedOutput, string>>;
  /** Ends with a slash. */
  baseUrl: string | undefined;
  /** Seconds for one fetch. */
  timeout: number | undefined;
  /** The properties that lead from a record's root to its conformance URIs. */
  conformsToPath: string[];
  /** The properties that lead from a record's root to its term code. */
  termCodePath: string[];
  /** Profile names by term code. */
  termCodes: Record<string, string>;
  /** As written; the audit knows the rules' names. */
  rules: JsonObject;
  /** What the identifiers of `spec` begin with. Ends with a slash. */
  specBase: string | undefined;
  specNumber: string | undefined;
  specEditors: string[];
}

interface Reader<T> {
  expects: string;
  /** Undefined for a value that cannot be used. */
  read(value: Json): T | undefined;
}

const isText = (value: Json): value is string => typeof value === "string";
const textsOf = (value: Json): string[] | undefined => {
  const list = Array.isArray(value) ? value : [value];
  return list.every(isText) ? list : undefined;
};

const text: Reader<string> = { expects: "text", read: (it) => (typeof it === "object" ? undefined : String(it)) };
const texts: Reader<string[]> = { expects: "a list of texts", read: textsOf };
const map: Reader<JsonObject> = { expects: "a map", read: (it) => (isObject(it) ? it : undefined) };
const textMap: Reader<Record<string, string>> = {
  expects: "a map of texts",
  read: (it) => (isObject(it) && Object.values(it).every(isText) ? (it as Record<string, string>) : undefined),
};
const flag: Reader<boolean> = {
  expects: "true or false",
  // The OGC pipeline reads YAML 1.1, in which these words are booleans.
  read: (it) => (/^(true|yes|on)$/i.test(String(it)) ? true : /^(false|no|off)$/i.test(String(it)) ? false : undefined),
};
const seconds: Reader<number> = {
  expects: "a number of seconds, above 0 and at most 3600",
  read: (it) => (typeof it === "number" && it > 0 && it <= 3600 ? it : undefined),
};
const size: Reader<number> = {
  expects: 'a number of bytes, or a size such as "4 MB", of at most 256 MB',
  read(value) {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)\s*([km]?)(?:i?b)?$/i.exec(String(value)) ?? [];
    const bytes = Math.round(Number(amount) * 1024 ** ["", "k", "m"].indexOf(unit.toLowerCase()));
    return bytes <= 256 * 1024 ** 2 ? bytes : undefined;
  },
};
const mergeMode: Reader<MergeMode> = {
  expects: "strict or override",
  read: (it) => (it === "strict" || it === "override" ? it : undefined),
};
const shape: Reader<Shape> = {
  expects: "inline, flat or structured",
  read: (it) => (it === "inline" || it === "flat" || it === "structured" ? it : undefined),
};
const someOf = <T extends string>(names: readonly T[]): Reader<T[]> => ({
  expects: `a list of ${names.join(", ")}`,
  read(value) {
    const chosen = names.filter((name) => textsOf(value)?.includes(name));
    return new Set(textsOf(value) ?? [""]).size === chosen.length ? chosen : undefined;
  },
});
const indents: Reader<Settings["indent"]> = {
  expects: `1 to 8 or "tab", or a map of such by ${INDENTED_OUTPUTS.join(", ")}`,
  read(value) {
    const given = isObject(value) ? Object.entries(value) : INDENTED_OUTPUTS.map((name) => [name, value] as const);
    const fits = given.every(
      ([name, it]) => INDENTED_OUTPUTS.some((known) => known === name) && /^([1-8]|tab)$/.test(String(it)),
    );
    return fits
      ? Object.fromEntries(given.map(([name, it]) => [name, it === "tab" ? "\t" : " ".repeat(Number(it))]))
      : undefined;
  },
};
const webFolder: Reader<string> = {
  expects: "an http(s) address",
  read: (it) => (isText(it) && /^https?:/i.test(it) && URL.canParse(it) ? it.replace(/\/?$/, "/") : undefined),
};
const propertyPath: Reader<string[]> = {
  expects: 'a list of property names, or names joined by "/"',
  read(value) {
    // A name that is a full IRI holds slashes itself.
    const names = isText(value) ? value.split(value.includes("://") ? " / " : "/") : textsOf(value);
    const path = names?.map((name) => name.trim()).filter(Boolean);
    return path?.length ? path : undefined;
  },
};

/** Reads the settings, and adds what is wrong with them to `diagnostics`. */
export function readSettings(config: ParsedDocument | undefined, diagnostics: Diagnostic[]): Settings {
  const setting = <T>(pointer: string, { expects, read }: Reader<T>): T | undefined => {
    const value = valueAt(config?.value, pointer) ?? null;
    const result = value === null ? undefined : read(value);
    if (value !== null && result === undefined) {
      const name = pointer.slice(1).replaceAll("/", ".") || "the file";
      const message = `${name} should be ${expects}, not ${previewJson(value)}`;
      diagnostics.push(error("invalid-setting", message, config?.place(pointer, "value")));
    }
    return result;
  };
  const known: string[] = [];
  const kit = <T>(key: string, reader: Reader<T>): T | undefined => {
    known.push(key);
    return setting(joinPointer("/kit", key), reader);
  };

  setting("", map);
  const settings: Settings = {
    name: setting("/name", text),
    abstract: setting("/abstract", text),
    description: setting("/description", text),
    identifierPrefix: setting("/identifier-prefix", text)?.replace(/(?<=[^.])$/, ".") ?? "",
    imports: setting("/imports", texts) ?? ["default"],
    downcompileOas30: setting("/schema-oas30-downcompile", flag) ?? false,
    maxInlineSize: kit("max-inline-size", size) ?? DEFAULT_MAX_INLINE_SIZE,
    merge: kit("merge", mergeMode) ?? "strict",
    flattenAllOf: kit("flatten-allof", flag) ?? false,
    resolvedShape: kit("resolved-shape", shape),
    nullable: kit("nullable", flag) ?? false,
    outputs: kit("outputs", someOf(EXTRA_OUTPUTS)) ?? [],
    omit: kit("omit", someOf(BLOCK_OUTPUTS)) ?? [],
    indent: kit("indent", indents) ?? {},
    baseUrl: kit("base-url", webFolder),
    timeout: kit("timeout", seconds),
    conformsToPath: kit("conforms-to-path", propertyPath) ?? ["schema:subjectOf", "dcterms:conformsTo"],
    termCodePath: kit("term-code-path", propertyPath) ?? ["schema:measurementTechnique", "schema:termCode"],
    termCodes: kit("term-codes", textMap) ?? {},
    rules: kit("rules", map) ?? {},
    specBase: kit("spec-base", webFolder),
    specNumber: kit("spec-number", text),
    specEditors: kit("spec-editors", texts) ?? [],
  };
  for (const key of keysOf(setting("/kit", map) ?? {}).filter((name) => !known.includes(name))) {
    const details = { ...config?.place(joinPointer("/kit", key)), hint: didYouMean(nearest(key, known)) };
    diagnostics.push(warning("unknown-setting", `kit.${key} is no setting, and has no effect`, details));
  }
  return settings;
}
