import { type Diagnostic, diagnosticsOf, error, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import type { BlockRules } from "../../rdf/shacl/check-document.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";
import type { ShaclChecker } from "../shacl/shacl-checker.js";
import { Profiles } from "./profiles.js";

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

/** Checks records one by one. What it keeps does not grow with their number. */
export class RecordChecker {
  /** About the register: an error for each fault of a profile that some record needed. */
  private readonly found: Diagnostic[] = [];
  private readonly schemas: SchemaChecker;
  private readonly prepared = new Map<Block, Prepared>();
  private choose!: (document: ParsedDocument) => Block | Diagnostic;
  private shacl?: ShaclChecker;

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
      const { block } = await register.linkOne(register.find(options.profile));
      checker.choose = () => block;
    }
    if (options.shacl) {
      const { ShaclChecker } = await import("../shacl/shacl-checker.js");
      checker.shacl = new ShaclChecker(register, options.fetchContexts === true);
    }
    return checker;
  }

  get diagnostics(): Diagnostic[] {
    return [...this.register.warnings, ...this.found, ...this.schemas.warnings];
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
  async check(document: ParsedDocument): Promise<{ profile?: Block; diagnostics: Diagnostic[] }> {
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
      if (this.shacl && rules && rules.files.length > 0)
        diagnostics.push(...(await this.applyShapes(document, profile, rules, this.shacl)));
      return { profile, diagnostics };
    } catch (thrown) {
      return { profile, diagnostics: diagnosticsOf(thrown) };
    }
  }
}
