import { type Diagnostic, diagnosticsOf, error, isError, warning } from "../diagnostics/diagnostic.js";
import { describePlace, type ParsedDocument } from "../diagnostics/place.js";
import { nearest } from "../diagnostics/suggest.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { describeValue, listed, quoted } from "../instance/sketch.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { isObject, type Json } from "../json/value.js";
import { type Block, hasSchema } from "../register/block.js";
import { declaredUris, type RequiredUri, requiredUris, valuesAlong } from "../register/conformance.js";
import type { Register } from "../register/register.js";
import type { SchemaNode } from "../schema/node.js";
import { ARRAY_HINT } from "./arrays.js";
import { profilesByTermCode } from "./term-codes.js";

interface Candidate {
  block: Block;
  demands: RequiredUri[];
  /** How many other blocks its schema reaches, in any register. */
  reach: number;
}

const MAX_LISTED = 12;
const KEPT = { choices: 500, keyLength: 4000 };

/** Finds a record's profile from what the profiles' schemas require. */
export class Profiles {
  /** The records of a harvest mostly declare the same, and meet the same conditions. */
  private readonly fitted = new Map<string, Block[]>();
  private conditions?: SchemaNode[];

  private constructor(
    private readonly register: Register,
    private readonly candidates: Candidate[],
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
    const candidates: Candidate[] = [];
    for (const block of profiles) {
      const { schema, diagnostics } = await register.link(block);
      const fault = diagnostics.find(isError);
      if (fault) {
        const message = `the profile ${block.name} is broken, so a record that is meant for it may get another: ${fault.message}`;
        warnings.push({ ...fault, ...warning(fault.code, message) });
      }
      const foreign = schema?.documents.filter((document) => !register.blockOf(document)) ?? [];
      const demands = schema ? requiredUris(register, schema.root, { conditional: true }) : [];
      candidates.push({ block, demands, reach: (await register.reaches(block)).length + foreign.length });
    }
    return new Profiles(register, candidates, schemas, usesTermCodes);
  }

  private demandsOn(record: Json, { demands }: Candidate): RequiredUri[] {
    const applying = demands.filter(({ when }) =>
      when.every(({ condition, holds }) => this.schemas.accepts(condition, record) === holds),
    );
    return applying.filter(({ uri }, index) => applying.findIndex((other) => other.uri === uri) === index);
  }

  /** Of the profiles whose URIs the record declares, those with the most, and of these those that reach the most. */
  private fitting(record: Json, declared: Set<string>): Block[] {
    const isMet = ({ uri, alternatives }: RequiredUri): boolean =>
      declared.has(uri) || alternatives.some((it) => declared.has(it));
    const scored = this.candidates.flatMap((candidate) => {
      const demands = this.demandsOn(record, candidate);
      return demands.length > 0 && demands.every(isMet) ? { ...candidate, uris: demands.length } : [];
    });
    const [best] = scored.sort((a, b) => b.uris - a.uris || b.reach - a.reach);
    return scored.filter(({ uris, reach }) => uris === best?.uris && reach === best.reach).map(({ block }) => block);
  }

  private fittingAsBefore(record: Json, declared: Set<string>): Block[] {
    this.conditions ??= [
      ...new Set(
        this.candidates.flatMap(({ demands }) => demands.flatMap(({ when }) => when.map((it) => it.condition))),
      ),
    ];
    const key = JSON.stringify([[...declared], this.conditions.map((it) => this.schemas.accepts(it, record))]);
    const fitting = this.fitted.get(key) ?? this.fitting(record, declared);
    if (this.fitted.size < KEPT.choices && key.length < KEPT.keyLength) this.fitted.set(key, fitting);
    return fitting;
  }

  /** The profile, or the error that says why there is none. */
  match(document: ParsedDocument): Block | Diagnostic {
    if (!isObject(document.value)) {
      const hint = Array.isArray(document.value) ? ARRAY_HINT : "--profile checks any value";
      const message = `no profile fits: expected a record to be an object, found ${describeValue(document.value)}`;
      return error("no-profile", message, { ...document.place(""), pointer: "", hint });
    }
    const declared = new Set(declaredUris(this.register, document.value).map(({ value }) => value));
    const fitting = this.fittingAsBefore(document.value, declared);
    if (fitting.length === 1) return fitting[0] as Block;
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
    const concerned = this.candidates.filter(({ block }) => tied.length === 0 || tied.includes(block));
    const needs = concerned
      .map((candidate) => ({ name: candidate.block.name, demands: this.demandsOn(document.value, candidate) }))
      .filter(({ demands }) => demands.length > 0);
    const byNeed = new Map<string, string[]>();
    const lacking = ({ demands }: (typeof needs)[number]): number =>
      demands.filter(({ uri }) => !declared.has(uri)).length;
    for (const { name, demands } of needs.sort((a, b) => lacking(a) - lacking(b))) {
      const need = demands.map(({ uri, alternatives }) => [uri, ...alternatives].join(" or ")).join(", ");
      byNeed.set(need, [...(byNeed.get(need) ?? []), name]);
    }
    const sentences = [...byNeed].map(
      ([need, names]) => `${names.join(", ")} ${names.length > 1 ? "need" : "needs"} ${need}`,
    );
    if (sentences.length > MAX_LISTED) sentences.splice(MAX_LISTED, sentences.length, "and so on");

    const verdict = tied.length > 0 ? `${tied.length} profiles fit equally well` : "no profile fits";
    const declares = `the record declares ${[...declared].slice(0, 50).join(", ") || `nothing at ${path.join(" / ")}`}`;
    const required = sentences.join("; ") || "no profile of this register requires a conformance URI";
    const pointer =
      [path, path.slice(0, 1)]
        .map((names) => joinPointer("", ...names))
        .find((it) => valueAt(document.value, it) !== undefined) ?? "";
    const wanted = new Set(needs.flatMap(({ demands }) => demands.map(({ uri }) => uri)));
    const slips = [...declared]
      .filter((uri) => !wanted.has(uri))
      .map((uri) => [
        uri,
        nearest(
          uri,
          [...wanted].filter((it) => !declared.has(it)),
        ),
      ]);
    const [written, meant] = slips.find(([, near]) => near) ?? [];
    const hint = meant ? `is ${written} meant to be ${meant}?` : "name the profile with --profile";
    return error("no-profile", `${verdict}: ${declares}${ofTermCode}. ${required}`, {
      ...document.place(pointer),
      pointer,
      hint,
    });
  }
}
