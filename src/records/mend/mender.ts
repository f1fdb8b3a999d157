import { cached } from "../../cache.js";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { ASSERTIONS } from "../../instance/assertions.js";
import type { SchemaChecker } from "../../instance/schema-checker.js";
import { type Revision, revisionOfMember } from "../../json/revision.js";
import { hasType, isObject, type Json, member, typeOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import {
  type Conjuncts,
  childrenOf,
  conjunctsFitting,
  conjunctsOf,
  type Union,
  unionsOf,
} from "../../schema/query/in-place.js";
import { declaredNames, requiredOf, schemasOfItem, schemasOfMember } from "../../schema/query/members.js";
import { impliedTypes, statedTypes } from "../../schema/query/values.js";
import { constantTexts } from "./constants.js";
import { type Form, otherForms } from "./forms.js";
import { type MemberMender, mendArray, mendObject, type Role } from "./members.js";
import { meantReading, NO_EVIDENCE, type Reading } from "./readings.js";
import type { Surroundings } from "./surroundings.js";

/** A value that breaks one of these is no attempt at the schema. */
const OF_ITS_KIND = ["type", "const", "enum"];
const MAX_STEPS = 50_000;

const untouched = (revision: Revision, isValid: boolean): Reading => ({
  ...NO_EVIDENCE,
  revision,
  repairs: [],
  isValid,
});

/**
 * Mends one record from the top down. For a value that fails, it tries each form of the value against each branch of
 * the schema, and keeps the reading that the author meant. A value that passes is never touched.
 */
export class Mender implements MemberMender {
  private readonly readings = new WeakMap<Revision, Map<string, Reading>>();
  private readonly members = new WeakMap<Revision, Map<string, Revision>>();
  private steps = 0;

  constructor(
    private readonly checker: SchemaChecker,
    readonly around: Surroundings,
  ) {}

  fits(nodes: Conjuncts, value: Json): boolean {
    return nodes.every((node) => this.checker.accepts(node, value));
  }

  schemasOfMember(parts: Conjuncts, key: string): SchemaNode[] {
    return schemasOfMember(parts, key, (pattern, holder) => this.checker.matchesKey(pattern, holder, key));
  }

  isFrozen({ source }: Revision): boolean {
    return source !== undefined && this.around.options.frozen?.has(source) === true;
  }

  private partsFitting(nodes: Conjuncts, value: Json): Conjuncts {
    return conjunctsFitting(nodes, value, (node) => this.fits([node], value));
  }

  /** The names that the schemas which a value fits have for its members. */
  private namesFor(nodes: Conjuncts, value: Json): Set<string> {
    const parts = this.partsFitting(nodes, value);
    return new Set([...declaredNames(parts), ...requiredOf(parts)]);
  }

  mendMember(nodes: Conjuncts, holder: Revision, key: string, role: Role): Reading | undefined {
    if (this.fits(nodes, member(holder.value, key) as Json)) return undefined;
    const known = cached(this.members, holder, () => new Map());
    return this.mend(
      nodes,
      cached(known, key, () => revisionOfMember(holder, key)),
      role,
    );
  }

  mend(nodes: Conjuncts, revision: Revision, role: Role): Reading {
    const known = cached(this.readings, revision, () => new Map());
    const key = `${role} ${[...new Set(nodes.map(({ core }) => core.id))].sort()}`;
    return cached(known, key, () => {
      if (this.fits(nodes, revision.value)) return untouched(revision, true);
      // An array of arrays of the same schema would be wrapped without end.
      known.set(key, { ...untouched(revision, false), clashes: true });
      return this.inBestForm(nodes, revision, role);
    });
  }

  private inBestForm(nodes: Conjuncts, revision: Revision, role: Role): Reading {
    if (++this.steps > MAX_STEPS)
      throw new BblocksError(error("limit-exceeded", "the record has too many faults to be mended"));
    const read = (form: Form): Reading => {
      const reading = this.inBestBranches(nodes, form.revision, role, nodes);
      const isValid = !reading.clashes && this.fits(nodes, reading.revision.value);
      const confirmed = reading.confirmed + Number(form.repairs.at(-1)?.kind === "letter-case");
      return { ...reading, isValid, confirmed, repairs: [...form.repairs, ...reading.repairs] };
    };
    const written = read({ revision, repairs: [] });
    // Where each item needs an array around it, it may be the whole that lacks one.
    const mayLackLevel = Array.isArray(revision.value) && written.repairs.every(({ kind }) => kind === "wrap");
    if (written.isValid && written.added.length === 0 && !mayLackLevel) return written;
    const forms = this.isFrozen(revision)
      ? []
      : [...otherForms(revision, new Set(nodes.flatMap(constantTexts)), this.around)];
    const others = forms.flatMap((form) => {
      const reading = read(form);
      return !reading.clashes && this.isSound(nodes, form, reading, written, role) ? reading : [];
    });
    const isOpen = others.length > 0 || !written.clashes;
    // An array that takes any item would hide a slip, so it is the last resort.
    const strict = others.filter((it) => !this.isOpenWrap(nodes, it));
    const readings = strict.some(({ isValid }) => isValid) ? strict : others;
    return meantReading([written, ...readings]) ?? { ...untouched(revision, false), clashes: !isOpen };
  }

  private isOpenWrap(nodes: Conjuncts, { repairs, revision: { value } }: Reading): boolean {
    if (repairs[0]?.kind !== "wrap" || !Array.isArray(value)) return false;
    return childrenOf(this.partsFitting(nodes, value), "items", "contains").length === 0;
  }

  /** An open schema accepts nearly any object, so a new form must be one that the schema asks for. */
  private isSound(nodes: Conjuncts, form: Form, reading: Reading, written: Reading, role: Role): boolean {
    const { value } = reading.revision;
    const kind = form.repairs.at(-1)?.kind;
    const names = isObject(value) ? this.namesFor(nodes, value) : new Set();
    if (names.has("@list") && member(value, "@list") === undefined) return false;
    if (!written.clashes && this.evades(nodes, written.revision.value, value)) return false;
    switch (kind) {
      case "to-reference":
        return (
          reading.isValid &&
          reading.added.length === 0 &&
          role !== "context" &&
          (names.has("@id") || this.around.isJsonLd)
        );
      case "to-list":
        return reading.added.length === 0 && (names.has("@list") || (!reading.isValid && reading.known > 0));
      case "from-list":
        return written.clashes || written.known === 0 || !reading.isValid;
      case "wrap":
        return this.isSoundWrap(nodes, reading, written);
      case "unwrap":
        return reading.isValid || written.clashes;
      default:
        return reading.isValid || (written.clashes && kind !== "from-reference");
    }
  }

  /** Whether a change of type only takes a value out of a keyword's reach, as "5" is out of that of `minimum`. */
  private evades(nodes: Conjuncts, before: Json, after: Json): boolean {
    if (typeOf(before) === typeOf(after)) return false;
    const parts = this.partsFitting(nodes, after);
    const types = statedTypes(parts) ?? impliedTypes(parts);
    return hasType(before, types) || !hasType(after, types);
  }

  private isSoundWrap(nodes: Conjuncts, reading: Reading, written: Reading): boolean {
    const { value } = reading.revision;
    const [before, item] = [written.revision.value, member(value, "0") as Json];
    const parts = this.partsFitting(nodes, value);
    const isShort = parts.some((part) => Number(part.data("minItems")) > (value as Json[]).length);
    if (!reading.isValid && (isShort || Array.isArray(before))) return false;
    // A schema that speaks only of objects accepts any array.
    if (reading.isValid && !(statedTypes(parts) ?? impliedTypes(parts)).includes("array")) return false;
    // An array with a faulty item would pass one level further in, where nothing is asked of its items.
    if (Array.isArray(before) && !written.clashes) {
      const inner = this.partsFitting(schemasOfItem(parts, 0), item);
      return schemasOfItem(inner, 0).length > 0;
    }
    if (!isObject(before)) return reading.isValid || written.clashes;
    const names = this.namesFor(schemasOfItem(parts, 0), item);
    if (member(before, "@list") !== undefined) return names.has("@list") && member(item, "@list") !== undefined;
    // A faulty object would pass in an array that asks less of its items.
    const known = Math.max(reading.known, Object.keys(before).filter((key) => names.has(key)).length);
    return written.clashes || written.contradicts || known >= written.known;
  }

  /** Mends a value in the form that it has, against all the schemas but for their unions and conditions. */
  private inParts(nodes: Conjuncts, revision: Revision, role: Role): Reading {
    const { value } = revision;
    const parts = conjunctsOf(nodes);
    const breaks = (part: SchemaNode, name: string): boolean =>
      part.has(name) && !ASSERTIONS.get(name)?.(value, part.data(name) as Json);
    if (parts.some((part) => part.always === false || OF_ITS_KIND.some((name) => breaks(part, name))))
      return { ...untouched(revision, false), clashes: true };
    if (Array.isArray(value)) return mendArray(this, parts, revision, role);
    return isObject(value) ? mendObject(this, parts, revision, role) : untouched(revision, false);
  }

  private meets({ branches, exclusive }: Union, value: Json): boolean {
    const fits = (branch: SchemaNode): boolean => this.fits([branch], value);
    return exclusive ? branches.filter(fits).length === 1 : branches.some(fits);
  }

  /** The first `then`, `else` or `dependentSchemas` that applies and fails. For an `else`, `instead` is the other way. */
  private failedConsequence(
    parts: Conjuncts,
    value: Json,
    decided: Set<unknown>,
  ): { due: SchemaNode; instead?: Conjuncts } | undefined {
    return parts
      .flatMap((part): { due: SchemaNode; instead?: Conjuncts }[] => [
        ...childrenOf([part], "if").flatMap((condition) =>
          this.fits([condition], value)
            ? childrenOf([part], "then").map((due) => ({ due }))
            : childrenOf([part], "else").map((due) => ({ due, instead: childrenOf([part], "if", "then") })),
        ),
        ...[...part.members("dependentSchemas")].flatMap(([key, due]) =>
          member(value, key) === undefined ? [] : { due },
        ),
      ])
      .find(({ due }) => !decided.has(due) && !this.fits([due], value));
  }

  /**
   * Takes a branch of each union that fails, one union after another, and then the consequences that fail.
   * @param open the schemas whose unions and conditions are to be decided here
   */
  private inBestBranches(
    given: Conjuncts,
    revision: Revision,
    role: Role,
    open: Conjuncts,
  ): Reading & { nodes: Conjuncts } {
    let reading = { ...this.inParts(given, revision, role), nodes: given };
    const decided = new Set<unknown>();
    const parts = conjunctsOf(open);
    while (!reading.clashes) {
      const { nodes, added, revision: sofar } = reading;
      const along = (more: Conjuncts, isMet: (value: Json) => boolean): typeof reading => {
        const next = this.inBestBranches([...nodes, ...more], revision, role, more);
        return { ...next, isValid: !next.clashes && isMet(next.revision.value) };
      };
      const union = unionsOf(parts).find((it) => !decided.has(it.branches) && !this.meets(it, sofar.value));
      if (union) {
        decided.add(union.branches);
        // A branch that leads back to its own union is no way out.
        const branches = union.branches.filter((branch) => !nodes.includes(branch));
        const readings = branches.map((branch) => along([branch], (value) => this.meets(union, value)));
        reading = meantReading(readings) ?? { ...reading, clashes: readings.every(({ clashes }) => clashes) };
        continue;
      }
      const { due, instead } = this.failedConsequence(parts, sofar.value, decided) ?? {};
      if (!due) break;
      decided.add(due);
      if (nodes.includes(due)) continue;
      const taken = along([due], (value) => this.fits([due], value));
      // The slip may lie in what the `if` asks about.
      const other = instead && along(instead, (value) => this.fits(instead, value));
      const isMeant =
        other &&
        !other.clashes &&
        this.fits(instead.slice(0, 1), other.revision.value) &&
        other.added.length === added.length;
      reading = isMeant ? (meantReading([taken, other]) ?? reading) : taken;
    }
    return reading;
  }
}
