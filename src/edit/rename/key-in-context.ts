// Makes a context give the new key the meaning of the old one.
import { joinPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, jsonEqual, member, objectFrom } from "../../json/value.js";
import type { Meanings } from "../../model/meanings.js";
import { flowJson } from "../layout.js";
import { splitName } from "./iri-renaming.js";
import { mapsOf } from "./json-scope.js";
import type { WrittenMap } from "./members.js";

const iriIn = (definition: Json | undefined): Json | undefined =>
  isObject(definition) ? (definition["@id"] ?? definition["@reverse"]) : definition;

/** A definition that says its IRI. */
export function withIri(definition: Json | undefined, iri: string): Json {
  const others = isObject(definition) ? entriesOf(definition).filter(([keyword]) => keyword !== "@id") : [];
  return others.length > 0 ? objectFrom([["@id", iri], ...others]) : iri;
}

/** A context's maps, with those of the contexts that are scoped to its terms. */
export function withScoped(maps: WrittenMap[]): WrittenMap[] {
  return maps.flatMap((map) => [
    map,
    ...Object.keys(map.value).flatMap((term) =>
      withScoped(mapsOf(map.passage, joinPointer(map.pointer, term, "@context"))),
    ),
  ]);
}

export class TermFollower {
  /** A map that gives the new key another meaning. */
  taken?: WrittenMap;

  constructor(
    private readonly from: string,
    private readonly to: string,
  ) {}

  defines(map: WrittenMap): boolean {
    return iriIn(member(map.value, this.from)) !== undefined;
  }

  /** The member that gives the old key its IRI where no term does: its prefix, or `@vocab`. */
  anchorIn(map: WrittenMap): string | undefined {
    const anchor = splitName(this.from)?.[0] ?? (/^@|:/.test(this.from) ? undefined : "@vocab");
    return anchor !== undefined && typeof map.value[anchor] === "string" ? anchor : undefined;
  }

  /**
   * For a map that defines the old key. Each case is undone by another: a term is renamed, or copied where other keys
   * still need it, or taken out where the new key has that meaning already.
   * @param outer what is in force where the map is applied
   * @returns whether the map is left empty
   */
  follow(map: WrittenMap, isStillNeeded: boolean, outer: Meanings): boolean {
    const { from, to } = this;
    const [old, rival] = [member(map.value, from) as Json, member(map.value, to)];
    const others = objectFrom(entriesOf(map.value).filter(([term]) => term !== from));
    const meant = outer.with(others).context.expandName(to);
    const iri = iriIn(old);
    const isImplied =
      (iri === to || iri === meant) &&
      typeof iri === "string" &&
      jsonEqual(old, withIri(rival ?? this.inherited(outer, old), iri));
    const isRedundant = isImplied || (rival !== undefined && jsonEqual(old, rival));
    map.keyAt(from).settle();
    if (isRedundant) {
      if (!isStillNeeded) map.remove(from);
      return !isStillNeeded && Object.keys(others).length === 0;
    }
    if (rival !== undefined) this.taken ??= map;
    else if (isStillNeeded) map.add(to, flowJson(old), from);
    else map.keyAt(from).replace(to);
    return false;
  }

  /** The old definition, if the new key is a term with the same type and container further out. */
  private inherited({ context }: Meanings, old: Json): Json | undefined {
    const term = context.term(this.to);
    const own = isObject(old) ? context.derive(old, { [this.to]: old }, "property", () => []).term(this.to) : undefined;
    return term && own && term.type === own.type && term.container.join() === own.container.join() ? old : undefined;
  }

  /** For a map that does not define the old key, though it has a meaning there. */
  define(map: WrittenMap, iri: string, inherited?: Json): void {
    const { from, to } = this;
    const anchor = this.anchorIn(map);
    const own = member(map.value, from);
    const definition = withIri(own ?? inherited, anchor === "@vocab" ? map.value[anchor] + from : anchor ? from : iri);
    if (own !== undefined) map.keyAt(from).settle();
    if (member(map.value, to) === undefined) map.add(to, flowJson(definition), own === undefined ? anchor : from);
    else if (!jsonEqual(member(map.value, to), definition)) this.taken ??= map;
  }
}
