import { type Diagnostic, diagnosticsOf, error, isError, warning } from "../diagnostics/diagnostic.js";
import { describePlace, type ParsedDocument } from "../diagnostics/place.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { describeValue, listed, quoted } from "../instance/sketch.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { isObject, type Json } from "../json/value.js";
import { type Block, hasSchema } from "../register/block.js";
import { declaredUris, requiredUris, valuesAlong } from "../register/conformance.js";
import type { Register } from "../register/register.js";
import type { SchemaNode } from "../schema/node.js";
import { possibleSchemas } from "../schema/query/in-place.js";
import { declaredNames } from "../schema/query/members.js";
import { ARRAY_HINT } from "./arrays.js";
import { type Candidate, type Declaration, declaredProfiles, demandsOn, isDeclared } from "./declared-profiles.js";
import { describeDemands, describeNearest, someOf } from "./no-profile.js";
import { profilesByTermCode } from "./term-codes.js";

interface Profile extends Candidate {
  block: Block;
  /** The properties that its schema has for a record. */
  names: Set<string>;
}

export interface Choice extends Pick<Declaration<Block>, "unchecked" | "incomplete"> {
  /** Each profile that the record has to pass, its own first. None with `refusal`. */
  blocks: Block[];
  refusal?: Diagnostic;
}

const KEPT = { choices: 500, keyLength: 4000 };

export async function candidateOf(register: Register, block: Block): Promise<Candidate> {
  const { schema } = await register.link(block);
  const foreign = schema?.documents.filter((document) => !register.blockOf(document)) ?? [];
  const demands = schema ? requiredUris(register, schema.root, { conditional: true }) : [];
  return { demands, reach: (await register.reaches(block)).length + foreign.length };
}

/** Finds a record's profiles from what the profiles' schemas require. */
export class Profiles {
  /** The records of a harvest mostly declare the same, and meet the same conditions. */
  private readonly fitted = new Map<string, Declaration<Profile>>();
  private conditions?: SchemaNode[];

  private constructor(
    private readonly register: Register,
    private readonly candidates: Profile[],
    private readonly schemas: SchemaChecker,
    private readonly usesTermCodes: boolean,
  ) {}

  /** Adds a warning for each profile that is too broken to tell what it requires. */
  static async of(
    register: Register,
    schemas: SchemaChecker,
    usesTermCodes: boolean,
    warnings: Diagnostic[],
  ): Promise<Profiles> {
    const profiles = register.blocks.filter((block) => block.isProfile && hasSchema(block));
    await Promise.all(profiles.map((block) => register.link(block)));
    const candidates: Profile[] = [];
    for (const block of profiles) {
      const { schema, diagnostics } = await register.link(block);
      const fault = diagnostics.find(isError);
      if (fault) {
        const message = `the profile ${block.name} is broken, so a record that is meant for it may get another: ${fault.message}`;
        warnings.push({ ...fault, ...warning(fault.code, message) });
      }
      const names = new Set(schema && declaredNames(possibleSchemas(schema.root)));
      candidates.push({ block, names, ...(await candidateOf(register, block)) });
    }
    return new Profiles(register, candidates, schemas, usesTermCodes);
  }

  private readonly accepts = (schema: SchemaNode, value: Json): boolean => this.schemas.accepts(schema, value);

  private declaredBy(record: Json): Set<string> {
    return new Set(declaredUris(this.register, record).map(({ value }) => value));
  }

  private declarationOf(record: Json, declared: Set<string>): Declaration<Profile> {
    this.conditions ??= [
      ...new Set(
        this.candidates.flatMap(({ demands }) => demands.flatMap(({ when }) => when.map((it) => it.condition))),
      ),
    ];
    const key = JSON.stringify([[...declared], this.conditions.map((it) => this.schemas.accepts(it, record))]);
    const fitting = this.fitted.get(key) ?? declaredProfiles(record, declared, this.candidates, this.accepts);
    if (this.fitted.size < KEPT.choices && key.length < KEPT.keyLength) this.fitted.set(key, fitting);
    return fitting;
  }

  /** The record's own profile, or the error that says why there is none. */
  match(document: ParsedDocument): Block | Diagnostic {
    const { blocks, refusal } = this.choose(document);
    return refusal ?? (blocks[0] as Block);
  }

  choose(document: ParsedDocument): Choice {
    if (!isObject(document.value)) {
      const hint = Array.isArray(document.value) ? ARRAY_HINT : "--profile checks any value";
      const message = `no profile fits: expected a record to be an object, found ${describeValue(document.value)}`;
      const refusal = error("no-profile", message, { ...document.place(""), pointer: "", hint });
      return { blocks: [], unchecked: [], incomplete: [], refusal };
    }
    const declared = this.declaredBy(document.value);
    const { profiles, tied, unchecked, incomplete } = this.declarationOf(document.value, declared);
    const blocks = profiles.map(({ block }) => block);
    if (blocks.length > 0 && tied.length === 0) return { blocks, unchecked, incomplete };
    const rivals = tied.map(({ block }) => block);
    const own = this.byTermCode(document, declared, rivals);
    if ("code" in own) return { blocks: [], unchecked, incomplete, refusal: own };
    return { blocks: [own, ...blocks.filter((it) => !rivals.includes(it))], unchecked, incomplete };
  }

  /** The profiles that a record does not declare, each with the URIs that it would have to add. */
  undeclared(record: Json): { block: Block; uris: string[] }[] {
    const declared = this.declaredBy(record);
    return this.candidates.flatMap((candidate) => {
      const lacking = demandsOn(record, candidate, this.accepts).filter((it) => !isDeclared(it, declared));
      return lacking.length > 0 ? { block: candidate.block, uris: lacking.map(({ uri }) => uri) } : [];
    });
  }

  /** Where the URIs fit no profile, or several that have the same ones. */
  private byTermCode(document: ParsedDocument, declared: Set<string>, fitting: Block[]): Block | Diagnostic {
    if (!this.usesTermCodes) return this.refusal(document, declared, fitting, "");

    const codes = valuesAlong(document.value, this.register.settings.termCodePath).map(({ value }) => value);
    const among = fitting.length > 0 ? fitting : this.candidates.map(({ block }) => block);
    try {
      const named = profilesByTermCode(this.register, codes, among);
      if (named.length === 1) return named[0] as Block;
      const fits =
        named.length > 0
          ? listed(
              named.map(({ name }) => name),
              "and",
            )
          : "no profile";
      const outcome =
        codes.length > 0 ? `its term code ${listed(codes.map(quoted))} fits ${fits}` : "it has no term code";
      return this.refusal(document, declared, fitting, `; ${outcome}`);
    } catch (thrown) {
      const [fault] = diagnosticsOf(thrown) as [Diagnostic];
      const setting = this.register.config?.place("/kit/term-codes");
      return error("no-profile", `kit.term-codes${setting ? ` (${describePlace(setting)})` : ""}: ${fault.message}`, {
        ...document.place(""),
        pointer: "",
        hint: fault.hint,
      });
    }
  }

  private refusal(document: ParsedDocument, declared: Set<string>, tied: Block[], ofTermCode: string): Diagnostic {
    const path = this.register.settings.conformsToPath;
    const { value } = document;
    const needs = this.candidates
      .filter(({ block }) => tied.length === 0 || tied.includes(block))
      .map((it) => ({
        name: it.block.name,
        demands: demandsOn(value, it, this.accepts),
        knownKeys: Object.keys(value as object).filter((key) => it.names.has(key)).length,
      }))
      .filter(({ demands }) => demands.length > 0);
    const { text, hint = "name the profile with --profile" } =
      tied.length > 0
        ? { text: `${someOf(needs.map(({ name }) => name))} need ${describeDemands(needs[0]?.demands ?? [])}` }
        : describeNearest(needs, declared);
    const verdict = tied.length > 0 ? `${tied.length} profiles fit equally well` : "no profile fits";
    const declares = `the record declares ${someOf([...declared], 3) || `nothing at ${path.join(" / ")}`}`;
    const pointer =
      [path, path.slice(0, 1)]
        .map((names) => joinPointer("", ...names))
        .find((it) => valueAt(value, it) !== undefined) ?? "";
    return error("no-profile", `${verdict}: ${declares}${ofTermCode}. ${text}`, {
      ...document.place(pointer),
      pointer,
      hint,
    });
  }
}
