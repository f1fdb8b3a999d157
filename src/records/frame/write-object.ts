// One node as a JSON object: which branch of a union it takes, and which key each of its edges goes under.
import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";
import type { Expectation } from "./expectation.js";
import { type Edge, type Properties, type Resource, textOf } from "./graph.js";
import { type Key, Layout } from "./layout.js";
import type { Scope } from "./scope.js";
import { canHold, type ValueHost, ValueWriter } from "./write-values.js";

/** What is to be said of a node in one place: all, a part, or nothing but its name. */
export interface Description {
  node: Resource;
  properties: Properties;
  hasId: boolean;
  /** Whether edges that lead to the node are written too, under the schema's `@reverse` terms. */
  isWhole: boolean;
}

export interface Member {
  key: Key;
  value: Json;
  edges: readonly Edge[];
}

export interface ObjectHost extends ValueHost {
  /** The edges to a node that are to be written from its side, each turned round. */
  reversedEdges(node: Resource, predicate: string): Edge[];
  /** The schema has a key for these edges, but the context does not let that key say them. */
  noteStray(edges: readonly Edge[], wanted: Key, taken?: Key): void;
  /** Has the last word on each object, before it is checked. */
  finish(object: JsonObject, description: Description, members: Member[], expected: Expectation): JsonObject;
}

/** A `then` can hold another `if`. */
const MAX_REFINEMENTS = 4;

function classNames(properties: Properties, scope: Scope): () => string[] {
  return () => (properties.get(TYPE) ?? []).flatMap((edge) => scope.namesOf(textOf(edge) ?? "").slice(0, 1));
}

/** The layout for a node, as far as it can be told before its classes are written. */
export function layoutFor(properties: Properties, expected: Expectation, scope: Scope): Layout {
  return Layout.of(expected, scope.typed(classNames(properties, scope)));
}

/** The ways through the unions that a node may fit, the likeliest first. Where it fits none, those that come closest. */
export function casesFor(properties: Properties, expected: Expectation, scope: Scope): Expectation[] {
  if (expected.branches.length === 0) return [expected];
  const typed = scope.typed(classNames(properties, scope));
  const passing = (test: (layout: Layout) => boolean): Expectation[] =>
    expected.cases((it) => it.types.has("object") && (it === expected || test(Layout.of(it, typed))));
  let cases = passing((layout) => layout.mayFit(properties));
  if (cases.length === 0) cases = passing((layout) => !layout.isReference && layout.fitsClasses(properties));
  if (cases.length === 0) cases = passing(() => true);
  if (cases.length < 2) return cases.length > 0 ? cases : [expected];
  const scores = new Map(cases.map((it) => [it, Layout.of(it, typed).score(properties)]));
  return cases.sort((a, b) => (scores.get(b) as number) - (scores.get(a) as number));
}

const isOrdinary = ({ key }: Member): boolean => key.isOrdinary;

/** Puts a member in its place. An object has few, and they mostly come in order. */
function insert(members: Member[], member: Member): void {
  let at = members.push(member) - 1;
  for (; at > 0 && (members[at - 1] as Member).key.rank > member.key.rank; at--)
    members[at] = members[at - 1] as Member;
  members[at] = member;
}

function assemble(members: Member[], depth = 0): JsonObject {
  if (members.every(isOrdinary)) {
    const object: JsonObject = {};
    for (const { key, value } of members) object[key.name] = value;
    return object;
  }
  const entries = new Map<string, Json>();
  for (const { key, value } of members) {
    const nest = key.nests[depth];
    if (nest === undefined) entries.set(key.name, value);
    else if (!entries.has(nest))
      entries.set(
        nest,
        assemble(
          members.filter((it) => it.key.nests[depth] === nest),
          depth + 1,
        ),
      );
  }
  return objectFrom(entries);
}

export class ObjectWriter {
  private readonly values: ValueWriter;

  constructor(private readonly host: ObjectHost) {
    this.values = new ValueWriter(host);
  }

  write(description: Description, expected: Expectation, scope: Scope): Json {
    const cases = casesFor(description.properties, expected, scope);
    return this.host.attempts.first(expected, cases, (it) => this.refined(description, it, scope, MAX_REFINEMENTS));
  }

  /** Which of `then` and `else` applies shows only on a draft. */
  private refined(description: Description, expected: Expectation, scope: Scope, rounds: number): Json {
    const { attempts } = this.host;
    const start = attempts.effects.length;
    const draft = this.withOwnTerms(description, expected, scope);
    if (!expected.hasConditions || rounds === 0 || attempts.isHurried) return draft;
    const refined = expected.refinedBy(draft);
    if (refined === expected) return draft;
    const effects = attempts.undo(start);
    const cases = casesFor(description.properties, refined, scope);
    const value = attempts.first(refined, cases, (it) => this.refined(description, it, scope, rounds - 1));
    if (expected.accepts(value) || !expected.accepts(draft)) return value;
    attempts.undo(start);
    for (const effect of effects) attempts.add(effect);
    return draft;
  }

  /** A key that has to be defined otherwise for this node alone gets that from a `@context` in the node's object. */
  private withOwnTerms(description: Description, expected: Expectation, scope: Scope): Json {
    const { attempts } = this.host;
    const start = attempts.effects.length;
    const members = this.members(description, expected, scope);
    const own = attempts.hasRedefined
      ? attempts.effects
          .slice(start)
          .flatMap((it) => ("redefined" in it && !it.isEverywhere ? [[it.redefined, it.definition] as const] : []))
      : [];
    const finish = (all: Member[], context?: JsonObject): Json =>
      this.host.finish(context ? { "@context": context, ...assemble(all) } : assemble(all), description, all, expected);
    if (own.length === 0) return finish(members);
    attempts.undo(start);
    const context = objectFrom(own);
    return finish(this.members(description, expected, scope.with(context)), context);
  }

  private members({ node, properties, hasId, isWhole }: Description, expected: Expectation, outer: Scope): Member[] {
    const members: Member[] = [];
    let layout = Layout.of(expected, outer);
    const types = properties.get(TYPE);
    if (types) {
      this.place(types, layout, members);
      const scope = outer.typed(() =>
        members.flatMap(({ key, value }) => (key.iri === "@type" ? (value as string) : [])),
      );
      if (scope !== outer) layout = Layout.of(expected, scope);
    }
    if (hasId) {
      const key = layout.keywordKey("@id");
      insert(members, { key, value: this.host.idOf(node, key.scope, "id", key.expected), edges: [] });
    }
    properties.forEach((edges, predicate) => {
      if (predicate !== TYPE) this.place(edges, layout, members);
    });
    for (const key of isWhole ? layout.reversed : []) {
      const edges = this.host.reversedEdges(node, key.iri);
      if (edges.length > 0) insert(members, { key, value: this.values.values(edges, key), edges });
    }
    for (const key of isWhole ? layout.fillers : []) {
      const isThere = ({ key: { name, nests } }: Member): boolean => (nests[key.nests.length] ?? name) === key.name;
      const value = key.iri === "@nest" ? {} : null;
      if (!members.some(isThere)) insert(members, { key, value, edges: [] });
    }
    return members;
  }

  /** Puts the edges of one predicate under the keys that mean it. */
  private place(edges: readonly Edge[], layout: Layout, members: Member[]): void {
    const { predicate } = edges[0] as Edge;
    const declared = layout.declaredFor(predicate);
    const [only] = declared;
    // An alias of `@type` may take one class alone, and leave the others to the keyword.
    const takesAll =
      only && declared.length === 1 && (predicate !== TYPE || edges.length === 1 || only.name === "@type");
    if (takesAll && canHold(only, edges)) {
      insert(members, { key: only, value: this.values.values(edges, only), edges });
      return;
    }
    const keys = declared.filter((key) => edges.some((edge) => canHold(key, [edge])));
    const rest = keys.length > 0 ? this.share(edges, keys, members) : edges;
    if (rest.length === 0) return;
    const others = layout.othersFor(predicate);
    const key = others.find((it) => canHold(it, rest) && suits(it, rest)) ?? others.find((it) => canHold(it, rest));
    if (!key) return void this.host.noteStray(rest, (declared[0] ?? others[0]) as Key);
    if (declared[0] && predicate !== TYPE) this.host.noteStray(rest, declared[0], key);
    insert(members, { key, value: this.values.values(rest, key), edges: rest });
  }

  /** Where several keys mean one predicate, each takes the values that it accepts. Gives those that none can hold. */
  private share(edges: readonly Edge[], keys: readonly Key[], members: Member[]): readonly Edge[] {
    const { attempts } = this.host;
    const fits = (some: readonly Edge[], key: Key): boolean => {
      if (some.length === 0 || !canHold(key, some)) return false;
      if (attempts.isHurried) return true;
      const start = attempts.effects.length;
      const isAccepted = key.expected.accepts(this.values.values(some, key));
      attempts.undo(start);
      return isAccepted;
    };
    const shares = new Map<Key, readonly Edge[]>();
    let rest = edges;
    for (const [at, key] of keys.entries()) {
      const owed = keys.slice(at + 1).filter(({ isRequired }) => isRequired).length;
      let share = owed === 0 && fits(rest, key) ? rest : rest.filter((edge) => fits([edge], key));
      if (share !== rest && (owed > 0 || !fits(share, key))) share = share.slice(0, 1);
      const taken = new Set(share);
      shares.set(key, share);
      rest = rest.filter((edge) => !taken.has(edge));
    }
    // What fits nowhere goes where the schema will say why. A further class can stand under `@type` itself.
    const isClassToSpare =
      edges[0]?.predicate === TYPE && rest.length < edges.length && !keys.some(({ name }) => name === "@type");
    const withRest = (key: Key): Edge[] => [...(shares.get(key) ?? []), ...rest];
    const last = rest.length > 0 && !isClassToSpare && keys.find((key) => canHold(key, withRest(key)));
    if (last) shares.set(last, withRest(last));
    for (const [key, share] of shares)
      if (share.length > 0) insert(members, { key, value: this.values.values(share, key), edges: share });
    return last ? [] : rest;
  }
}

/** Whether a term's coercion is meant for such values. */
function suits({ term }: Key, edges: readonly Edge[]): boolean {
  if (term?.type === undefined) return true;
  return edges.every(({ object }) =>
    object.termType === "Literal"
      ? object.datatype.value === term.type || term.type === "@json"
      : term.type?.[0] === "@" || object.termType === "List",
  );
}
