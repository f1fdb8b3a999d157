import { type Diagnostic, diagnosticsOf, error, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { listed, nameOfType } from "../../instance/sketch.js";
import { stringsOf } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { BlockRules } from "../../rdf/shacl/check-document.js";
import { ARRAY_HINT, refusesArrays } from "../../records/arrays.js";
import { Profiles } from "../../records/profiles.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";

export interface RecordCheckOptions {
  /** Any block's name. Without it, each record's profile is found from the conformance URIs that it declares. */
  profile?: string;
  /** Where those do not tell, go by the record's term code. */
  termcodeFallback?: boolean;
  /** Apply the profile's shapes too. */
  shacl?: boolean;
  /** Assert `format`. */
  formats?: boolean;
  /** With `shacl`, fetch a `@context` that a record names. Otherwise it is read from the map or the cache only. */
  fetchContexts?: boolean;
}

/** What a profile's records are checked against. Without `schema`, the profile is broken. */
interface Prepared {
  schema?: SchemaNode;
  rules?: BlockRules;
}

export interface CheckedRecord {
  profile?: Block;
  diagnostics: Diagnostic[];
}

/** Checks records one by one. What it keeps does not grow with their number. */
export class RecordChecker {
  /** About the register: an error for each fault of a profile that some record needed. */
  private readonly found: Diagnostic[] = [];
  private readonly schemas: SchemaChecker;
  private readonly prepared = new Map<Block, Prepared>();
  private choose!: (document: ParsedDocument) => Block | Diagnostic;
  private shacl?: ShaclChecker;
  /** The profile that was named, and its schema. */
  private named?: { block: Block; root: SchemaNode };
  private readonly told: number[] = [];

  private constructor(
    private readonly register: Register,
    private readonly options: RecordCheckOptions,
  ) {
    this.schemas = new SchemaChecker(loadPackage, { formats: options.formats });
  }

  /** Throws where the profile that was named does not exist or is broken. */
  static async open(register: Register, options: RecordCheckOptions): Promise<RecordChecker> {
    const checker = new RecordChecker(register, options);
    if (options.profile === undefined) {
      const profiles = await Profiles.of(register, checker.schemas, options.termcodeFallback === true, checker.found);
      checker.choose = (document) => profiles.match(document);
    } else {
      const { block, schema } = await register.linkOne(register.find(options.profile));
      checker.named = { block, root: schema.root };
      checker.choose = () => block;
    }
    if (options.shacl) {
      const { ShaclChecker } = await import("../../model/shacl/shacl-checker.js");
      checker.shacl = new ShaclChecker(register, options.fetchContexts === true);
    }
    return checker;
  }

  /** What there is to say about the register, in three lists. One that has not grown since the last call is empty. */
  news(): Diagnostic[][] {
    return [this.register.warnings, this.found, this.schemas.warnings].map((list, at) => {
      const hasGrown = list.length !== this.told[at];
      this.told[at] = list.length;
      return hasGrown ? [...list] : [];
    });
  }

  /** What is wrong with any array as a record, whatever it holds. */
  refusalOfArray(place: Place): Diagnostic | undefined {
    const details = { ...place, pointer: "", hint: ARRAY_HINT };
    if (!this.named)
      return error("no-profile", "no profile fits: expected a record to be an object, found an array", details);
    const refusing = refusesArrays(this.named.root);
    if (!refusing) return undefined;
    const expected = listed(stringsOf(refusing.data("type")).map(nameOfType));
    return error("schema-violation", `expected ${expected}, found an array`, {
      ...details,
      rule: refusing.place("type"),
    });
  }

  /** For a record that was not parsed. It has a profile only if that profile refused it unread. */
  unread(faults: Diagnostic[]): CheckedRecord {
    return { profile: faults.some(({ rule }) => rule) ? this.named?.block : undefined, diagnostics: [] };
  }

  private async prepare(block: Block): Promise<Prepared> {
    const faults: Diagnostic[] = [];
    const prepared: Prepared = {};
    try {
      const { schema, diagnostics } = await this.register.linkOne(block);
      prepared.rules = await this.shacl?.rulesOf(block);
      faults.push(...diagnostics, ...(prepared.rules?.diagnostics ?? []));
      if (!faults.some(isError)) prepared.schema = schema.root;
    } catch (thrown) {
      faults.push(...diagnosticsOf(thrown));
    }
    this.found.push(...faults);
    this.prepared.set(block, prepared);
    return prepared;
  }

  private async applyShapes(
    document: ParsedDocument,
    block: Block,
    rules: BlockRules,
    shacl: ShaclChecker,
  ): Promise<Diagnostic[]> {
    const { prefixes } = examplesOf(this.register, block);
    const { notes, reports } = await shacl.check(
      { document, prefixes, base: `${LOCAL_BASE}record`, isRecord: true },
      rules,
    );
    const mayFetch = this.options.fetchContexts === true;
    const hint = "read it from a folder with --map URL=DIR, or allow --fetch-contexts";
    const message = (it: Diagnostic): string =>
      it.message.replace(/cannot be fetched: .*/, "is neither mapped nor in the cache");
    const explained = notes.map((it) =>
      it.code === "fetch-failed" && !mayFetch ? { ...it, message: message(it), hint } : it,
    );
    return [...explained, ...reports.flatMap(({ diagnostics }) => diagnostics)];
  }

  /** Never throws for a fault in the input. */
  async check(document: ParsedDocument): Promise<CheckedRecord> {
    let profile: Block | undefined;
    try {
      const choice = this.choose(document);
      if ("code" in choice) return { diagnostics: [choice] };
      profile = choice;
      const { schema, rules } = this.prepared.get(profile) ?? (await this.prepare(profile));
      if (!schema) {
        const message = `not checked: its profile ${profile.name} cannot be read or resolved`;
        return { profile, diagnostics: [error("not-checked", message, { ...document.place(""), pointer: "" })] };
      }
      const diagnostics = this.schemas.check(schema, document);
      if (Array.isArray(document.value) && refusesArrays(schema)) {
        for (const fault of diagnostics) if (fault.pointer === "") fault.hint = ARRAY_HINT;
      }
      if (this.shacl && rules && rules.files.length > 0)
        diagnostics.push(...(await this.applyShapes(document, profile, rules, this.shacl)));
      return { profile, diagnostics };
    } catch (thrown) {
      return { profile, diagnostics: diagnosticsOf(thrown) };
    }
  }
}
