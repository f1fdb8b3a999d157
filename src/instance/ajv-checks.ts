import type { Ajv, Options, ValidateFunction } from "ajv";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import { type Json, toPlainJson } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import type { LibraryChecks } from "./evaluate.js";
import { STANDARD_FORMATS } from "./formats.js";
import type { FinishesWithin } from "./matcher.js";

/** Gives the exports of ajv's modules and of ajv-formats, by name. It is called only for those that a check needs. */
export interface LoadPackage {
  (name: string): unknown;
  /** Where the host can stop a match that is under way. A browser cannot, but for ending the whole worker. */
  finishesWithin?: FinishesWithin;
}

function createAjv(load: LoadPackage, options: Options, draft: "2020" | "2019" | "ajv" = "2020"): Ajv {
  const Validator = (load(`ajv/dist/${draft}.js`) as { default: typeof Ajv }).default;
  return new Validator({ strict: false, logger: false, ...options });
}

function metaValidatorOf(load: LoadPackage, url: string): ValidateFunction | undefined {
  const draft = /\/draft\/(2020|2019)-/.exec(url)?.[1] as "2020" | "2019" | undefined;
  const ajv = createAjv(load, { validateFormats: false, ownProperties: true }, draft ?? "ajv");
  if (url.includes("draft-06")) ajv.addMetaSchema(load("ajv/dist/refs/json-schema-draft-06.json") as object);
  return ajv.getSchema(url.replace(/^https?:/, draft ? "https:" : "http:"));
}

/** `format`, mostly by ajv-formats, and references to the official meta-schemas by the copies that ajv ships. */
export class AjvChecks implements LibraryChecks {
  /** What could not be checked. */
  readonly warnings = new Map<SchemaNode, Diagnostic>();
  private readonly validators = new Map<string, ValidateFunction | undefined>();
  private formatAjv?: Ajv;

  constructor(
    private readonly load: LoadPackage,
    private readonly assertsFormats: boolean,
  ) {}

  format(node: SchemaNode, value: Json): string | undefined {
    if (!this.assertsFormats || (typeof value === "object" && value?.constructor === Object)) return undefined;
    const format = node.data("format") as string;
    const isOfFormat = STANDARD_FORMATS.get(format);
    if (isOfFormat) return typeof value !== "string" || isOfFormat(value) ? undefined : format;
    const validate = cached(this.validators, `format ${format}`, () => {
      const addFormats = this.load("ajv-formats") as (ajv: Ajv) => Ajv;
      const ajv = this.formatAjv ?? addFormats(createAjv(this.load, { meta: false, validateSchema: false }));
      this.formatAjv = ajv;
      return Object.hasOwn(ajv.formats, format) ? ajv.compile({ format }) : undefined;
    });
    if (validate) return validate(toPlainJson(value)) ? undefined : format;
    if (!this.warnings.has(node)) {
      this.warnings.set(node, warning("unknown-format", `the format "${format}" is not checked`, node.place("format")));
    }
    return undefined;
  }

  metaSchema(node: SchemaNode, value: Json): string | undefined {
    const url = node.data("$ref") as string;
    const validate = cached(this.validators, url, () => metaValidatorOf(this.load, url));
    if (!validate) {
      const message = `values cannot be checked against ${url}: of the meta-schemas, draft-06 and later are at hand`;
      throw new BblocksError(error("unsupported-dialect", message, node.place("$ref")));
    }
    if (validate(toPlainJson(value))) return undefined;
    const { instancePath = "", message = "is invalid" } = validate.errors?.[0] ?? {};
    return `${instancePath || "it"} ${message}`;
  }
}
