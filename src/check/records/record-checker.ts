import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, distinct, error, isError, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { listed, nameOfType, quoted } from "../../instance/sketch.js";
import { stringsOf } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { BlockRules } from "../../rdf/shacl/check-document.js";
import { ARRAY_HINT, refusesArrays } from "../../records/arrays.js";
import { namesOf } from "../../records/declared-names.js";
import type { GraphInput } from "../../records/frame/syntax.js";
import { schemaOrgOfRecord, schemaOrgPrefix } from "../../records/mend/namespace.js";
import type { MendTarget } from "../../records/mend-text.js";
import { SpellingChecker } from "../../records/misspelt-keys.js";
import { type DeclaredNames, otherSpelling } from "../../records/other-spelling.js";
import { type Choice, Profiles } from "../../records/profiles.js";
import type { ReadRecord } from "../../records/record-text.js";
import { schemaOrgOfBlocks } from "../../records/schema-org-of.js";
import { withDeclared } from "../../records/with-declared.js";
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
  /** With `shacl` or `frame`, fetch a `@context` that a record names. Otherwise it is read from the map or the cache only. */
  fetchContexts?: boolean;
  /** Also find the profiles that a record could declare, and does not. */
  detect?: boolean;
  /** Read any spelling of a graph, and check each of its records as `frame` writes it. */
  frame?: boolean;
  /** With `frame`: what a relative `@id` is relative to. */
  baseUri?: string;
}

/** What a profile's records are checked against. Without `schema`, the profile is broken. */
interface Prepared {
  schema?: SchemaNode;
  rules?: BlockRules;
}

export interface CheckedRecord {
  profile?: Block;
  profiles?: { name: string; valid: boolean }[];
  unchecked?: string[];
  incomplete?: string[];
  fits?: string[];
  diagnostics: Diagnostic[];
}

/** What the records that declare the same profiles share. */
interface Combination {
  spelling?: SpellingChecker;
  target?: MendTarget;
  schemaOrg?: Promise<string | undefined>;
}

const MAX_COMBINATIONS = 200;

/** The same for a result that the shapes of two profiles give. */
const identityOf = ({ code, severity, pointer, message }: Diagnostic): string =>
  [code, severity, pointer, message].join("\0");

/** Checks records one by one. What it keeps does not grow with their number. */
export class RecordChecker {
  /** About the register: an error for each fault of a profile that some record needed. */
  private readonly found: Diagnostic[] = [];
  readonly schemas: SchemaChecker;
  private readonly prepared = new Map<Block, Prepared>();
  private readonly combinations = new Map<string, Combination>();
  private profiles?: Profiles;
  private shacl?: ShaclChecker;
  /** With `frame`. */
  framer?: { frame(input: GraphInput): AsyncIterable<ReadRecord> };
  /** The properties that the profiles have for a record. */
  private names?: DeclaredNames;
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
  static async open(
    register: Register,
    options: RecordCheckOptions,
    convertsNamespace = false,
  ): Promise<RecordChecker> {
    const checker = new RecordChecker(register, options);
    if (options.profile === undefined || options.detect)
      checker.profiles = await Profiles.of(register, checker.schemas, options.termcodeFallback === true, checker.found);
    if (options.profile !== undefined) {
      const { block, schema } = await register.linkOne(register.find(options.profile));
      checker.named = { block, root: schema.root };
    }
    if (options.shacl) {
      const { ShaclChecker } = await import("../../model/shacl/shacl-checker.js");
      checker.shacl = new ShaclChecker(register, options.fetchContexts === true);
    }
    if (options.frame) {
      const { RecordFramer } = await import("../../records/record-framer.js");
      const profiles = checker.named?.block ?? checker.choose.bind(checker);
      checker.framer = await RecordFramer.open(register, checker.schemas, profiles, {
        ...options,
        fix: convertsNamespace,
      });
    } else checker.names = await namesOf(register, checker.named?.block);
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
    const profile = faults.some(({ rule }) => rule) ? this.named?.block : undefined;
    const profiles = profile ? [{ name: profile.name, valid: false }] : [];
    return { profile, profiles, fits: this.options.detect ? [] : undefined, diagnostics: [] };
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
    rules: BlockRules | undefined,
  ): Promise<Diagnostic[]> {
    const { shacl } = this;
    if (!shacl || !rules?.files.length) return [];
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

  private choose(document: ParsedDocument): Choice {
    if (this.named) return { blocks: [this.named.block], unchecked: [], incomplete: [] };
    return (this.profiles as Profiles).choose(document);
  }

  private combinationOf(blocks: Block[]): Combination {
    if (this.combinations.size > MAX_COMBINATIONS) this.combinations.clear();
    return cached(this.combinations, blocks.map(({ path }) => path).join(), () => ({}));
  }

  /** The profiles that can be read and resolved. */
  private async usable(blocks: Block[]): Promise<(Prepared & { block: Block; schema: SchemaNode })[]> {
    const usable = [];
    for (const block of blocks) {
      const { schema, rules } = this.prepared.get(block) ?? (await this.prepare(block));
      if (schema) usable.push({ block, schema, rules });
    }
    return usable;
  }

  /** The profiles' namespace for schema.org, where a record has the other one. */
  private async schemaOrgInstead(own: string | undefined, blocks: Block[]): Promise<string | undefined> {
    if (!own) return undefined;
    const combination = this.combinationOf(blocks);
    combination.schemaOrg ??= schemaOrgOfBlocks(this.register, blocks);
    const wanted = await combination.schemaOrg;
    return wanted === own ? undefined : wanted;
  }

  /** A schema may let the other namespace through, and then none of the shapes would apply. */
  private async otherNamespace(document: ParsedDocument, blocks: Block[], told: Diagnostic[]): Promise<Diagnostic[]> {
    const { pointer = "", namespace } = schemaOrgPrefix(document.value) ?? {};
    const wanted = await this.schemaOrgInstead(namespace, blocks);
    if (!wanted || schemaOrgOfRecord(document.value) !== namespace) return [];
    const [fault, hint] = [told.find((it) => it.pointer === pointer), "--fix converts it"];
    const message = `the record uses ${namespace}, and this register uses ${wanted}`;
    if (!fault) return [warning("other-namespace", message, { ...document.place(pointer), pointer, hint })];
    fault.hint = `${message}; ${hint}`;
    return [];
  }

  /** What a record has to be mended to fit. Undefined where it has nothing to mend, or cannot be checked. */
  async mendTargetOf(document: ParsedDocument): Promise<MendTarget | undefined> {
    try {
      // Another spelling of the graph is for `frame`.
      this.names ??= await namesOf(this.register, this.named?.block);
      const blocks = otherSpelling(document, this.names) ? [] : this.choose(document).blocks;
      if (blocks.length === 0) {
        const own = this.framer && schemaOrgOfRecord(document.value);
        const schemaOrg = await this.schemaOrgInstead(own, this.named ? [this.named.block] : []);
        return schemaOrg ? { schemas: [], conformsToPath: [], schemaOrg } : undefined;
      }
      const schemas = (await this.usable(blocks)).map(({ schema }) => schema);
      const isValid = schemas.every((schema) => this.schemas.accepts(schema, document.value));
      if (isValid && !(await this.schemaOrgInstead(schemaOrgOfRecord(document.value), blocks))) return undefined;
      const combination = this.combinationOf(blocks);
      combination.target ??= await (await import("../../records/mend-text.js")).mendTargetOf(
        this.register,
        blocks,
        schemas,
      );
      return combination.target;
    } catch (thrown) {
      // The check meets the same fault, and reports it.
      return void diagnosticsOf(thrown);
    }
  }

  private misspellings(
    document: ParsedDocument,
    blocks: Block[],
    schemas: SchemaNode[],
    told: Diagnostic[],
  ): Diagnostic[] {
    const combination = this.combinationOf(blocks);
    combination.spelling ??= new SpellingChecker(schemas, this.schemas);
    return combination.spelling.find(document.value).flatMap(({ pointer, key, meant }) => {
      if (told.some((it) => it.pointer === pointer || it.hint?.includes(quoted(key)))) return [];
      const message = `${pointer}: the schema does not know ${quoted(key)}, so its value is not checked`;
      return warning("misspelt-key", message, { ...document.place(pointer), pointer, hint: didYouMean(meant) });
    });
  }

  /** The names of the profiles that a record would pass if it declared their URIs. */
  private async detect(document: ParsedDocument): Promise<string[]> {
    const fits: string[] = [];
    for (const { block, uris } of this.profiles?.undeclared(document.value) ?? []) {
      const [profile] = await this.usable([block]);
      const copies = [...withDeclared(document.value, this.register.settings.conformsToPath, uris)];
      const value = profile && copies.find((copy) => this.schemas.accepts(profile.schema, copy));
      if (value && !(await this.applyShapes({ ...document, value }, block, profile.rules)).some(isError))
        fits.push(block.name);
    }
    return fits;
  }

  /** Never throws for a fault in the input. */
  async check(document: ParsedDocument): Promise<CheckedRecord> {
    const checked: CheckedRecord = { diagnostics: [] };
    try {
      const ofSpelling = !this.framer && this.names && otherSpelling(document, this.names);
      if (ofSpelling) return { ...this.unread([]), diagnostics: [ofSpelling] };
      const { blocks, unchecked, incomplete, refusal } = this.choose(document);
      const profiles = blocks.map(({ name }) => ({ name, valid: false }));
      Object.assign(checked, { profile: blocks[0], profiles, unchecked, incomplete });
      const usable = await this.usable(blocks);
      const schemas = usable.map(({ schema }) => schema);
      const { verdicts, diagnostics } = this.schemas.checkEach(schemas, document);
      if (Array.isArray(document.value) && schemas.some(refusesArrays)) {
        for (const fault of diagnostics) if (fault.pointer === "") fault.hint = ARRAY_HINT;
      }
      if (refusal) diagnostics.push(refusal);
      for (const [at, block] of blocks.entries()) {
        const index = usable.findIndex((it) => it.block === block);
        if (index < 0) {
          const message = `not checked: its profile ${block.name} cannot be read or resolved`;
          diagnostics.push(error("not-checked", message, { ...document.place(""), pointer: "" }));
          continue;
        }
        const ofShapes = this.shacl ? await this.applyShapes(document, block, usable[index]?.rules) : [];
        profiles[at] = { name: block.name, valid: verdicts[index] === true && !ofShapes.some(isError) };
        const told = ofShapes.length > 0 ? new Set(diagnostics.map(identityOf)) : undefined;
        for (const it of ofShapes) if (!told?.has(identityOf(it))) diagnostics.push(it);
      }
      checked.diagnostics = diagnostics;
      if (schemas.length > 0) diagnostics.push(...this.misspellings(document, blocks, schemas, diagnostics));
      if (schemas.length > 0) diagnostics.push(...(await this.otherNamespace(document, blocks, diagnostics)));
      if (this.options.detect) checked.fits = await this.detect(document);
    } catch (thrown) {
      checked.diagnostics = distinct([...checked.diagnostics, ...diagnosticsOf(thrown)]);
    }
    return checked;
  }
}
