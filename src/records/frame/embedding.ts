// Where a node is embedded, and what stands in the other places that mention it.
import { cached } from "../../cache.js";
import type { Json } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";
import type { Attempts, Effect } from "./attempts.js";
import type { Expectation } from "./expectation.js";
import type { Extent } from "./extent.js";
import { type Edge, isNamed, type Properties, type Resource } from "./graph.js";
import type { Scope } from "./scope.js";
import { casesFor, type Description, layoutFor } from "./write-object.js";
import type { Slot } from "./write-values.js";

/**
 * How good a place is for a node that has several. A pass embeds a node at the first place that is as good as the
 * best one which the pass before it saw.
 */
export const RANK = { nearest: 0, deeper: 1, faulty: 2, undescribed: 3, otherClass: 4, none: 5 } as const;

/** What one pass over a record leaves to the next. */
export interface Plan {
  ranks: Map<Resource, number>;
  /** For the nodes that `ranks` does not list. */
  usualRank: number;
  /** The blank nodes that need a label, beside those that several edges lead to. */
  labelled: Set<Resource>;
  /** The edges that are left to the further mentions of their node. */
  duplicates: ReadonlyMap<Resource, ReadonlySet<Edge>>;
}

export interface EmbeddingHost {
  attempts: Attempts;
  extent: Extent;
  plan: Plan;
  propertiesOf(node: Resource): Properties;
  write(description: Description, expected: Expectation, scope: Scope): Json;
  /** A reference that is a text, where the key or the place calls for one. */
  textFor(edge: Edge<Resource>, slot: Slot): string | undefined;
}

/** Nodes inside each other. With three levels of JSON for each, a record stays within what we read. */
const MAX_DEPTH = 60;
/** The triples that a record may write a second time, beyond as many as it has. */
const MAX_COPIED = 2000;
const NOTHING: Properties = new Map();

interface Written {
  expected: Expectation;
  scope: Scope;
  implied: Slot["implied"];
  value: Json;
  effects: Effect[];
}

function filtered(properties: Properties, keeps: (edge: Edge) => boolean): Properties {
  const kept = [...properties].map(([predicate, edges]) => [predicate, edges.filter(keeps)] as const);
  return new Map(kept.filter(([, edges]) => edges.length > 0));
}

export class Embedder {
  private readonly ancestors: Resource[] = [];
  /** Attempts that are abandoned further out come back to the same node, and would take exponential time. */
  private readonly written = new Map<Resource, Written[]>();
  private copyAllowance: number;
  private copyDepth = 0;

  constructor(private readonly host: EmbeddingHost) {
    this.copyAllowance = host.extent.size + MAX_COPIED;
  }

  /** All that the graph says of a node. */
  embed(node: Resource, expected: Expectation, scope: Scope, implied?: Slot["implied"]): Json {
    const { attempts, extent, plan } = this.host;
    const isFree = (effect: Effect): boolean => !("embedded" in effect && attempts.embedded.has(effect.embedded));
    const known = this.written
      .get(node)
      ?.find(
        (it) => it.expected === expected && it.scope === scope && it.implied === implied && it.effects.every(isFree),
      );
    if (known) {
      for (const effect of known.effects) attempts.add(effect);
      return known.value;
    }
    const start = attempts.effects.length;
    attempts.add({ embedded: node });
    const all = this.host.propertiesOf(node);
    const later = plan.duplicates.get(node);
    const properties =
      later || typeof implied === "object" ? filtered(all, (edge) => edge !== implied && !later?.has(edge)) : all;
    const hasId = implied !== "@id" && (node.iri !== undefined || extent.shared.has(node) || plan.labelled.has(node));
    const value = this.describe({ node, properties, hasId, isWhole: true }, expected, scope);
    if (all === node.properties && (node.links.length > 1 || !node.properties.has(TYPE)))
      cached(this.written, node, () => []).push({
        expected,
        scope,
        implied,
        value,
        effects: attempts.effects.slice(start),
      });
    return value;
  }

  private describe(description: Description, expected: Expectation, scope: Scope): Json {
    this.ancestors.push(description.node);
    const value = this.host.write(description, expected, scope);
    this.ancestors.pop();
    return value;
  }

  mention(edge: Edge<Resource>, slot: Slot): Json {
    const { attempts, extent, plan } = this.host;
    const node = edge.object;
    const { key, expected, implied } = slot;
    const depth = extent.depths.get(node);
    if (depth === undefined && node.size === 0) return this.reference(edge, slot);
    const isDue = depth !== undefined && !attempts.embedded.has(node) && this.copyDepth === 0;
    if (!isDue) return this.repeat(edge, slot);
    const scope = key.scope.inside(key.term);
    const isShared = extent.shared.has(node);
    const isInPlace = !isShared && (node.iri === undefined || expected.describesNodes);
    // A blank node has no name to go by, so where it is mentioned once it stays, and may be found at fault.
    if (isInPlace && this.ancestors.length < MAX_DEPTH) return this.embed(node, expected, scope, implied);
    const passOver = (rank: number): Json | undefined => {
      const start = attempts.effects.length;
      const reference = this.withDuplicatesOr(edge, slot, [() => this.reference(edge, slot)]);
      if (!expected.accepts(reference) && this.ancestors.length < MAX_DEPTH) return void attempts.undo(start);
      attempts.add({ passedOver: node, rank });
      return reference;
    };
    if (this.ancestors.length >= MAX_DEPTH) return passOver(RANK.none) as Json;
    const wanted = isShared ? (plan.ranks.get(node) ?? plan.usualRank) : RANK.otherClass;
    const rank = this.rankOf(node, expected, scope, depth);
    const reference = rank > wanted ? passOver(rank) : undefined;
    if (reference !== undefined) return reference;
    const start = attempts.effects.length;
    const value = this.embed(node, expected, scope, implied);
    if (wanted >= RANK.otherClass || expected.accepts(value)) return value;
    const layouts = casesFor(node.properties, expected, scope).map((it) => layoutFor(node.properties, it, scope));
    const isOfClass = layouts.some(
      (it) =>
        (it.demandsClass && node.properties.has(TYPE) ? it.fitsClasses(node.properties) : it.mayFit(node.properties)) &&
        it.score(node.properties) > 0,
    );
    if (isOfClass && wanted >= RANK.faulty) return value;
    const effects = attempts.undo(start);
    const instead = passOver(isOfClass ? RANK.faulty : RANK.otherClass);
    if (instead !== undefined) return instead;
    for (const effect of effects) attempts.add(effect);
    return value;
  }

  private rankOf(node: Resource, expected: Expectation, scope: Scope, depth: number): number {
    if (expected.describesNodes) return this.ancestors.length <= depth ? RANK.nearest : RANK.deeper;
    const isOpen = (it: Expectation): boolean =>
      it.types.has("object") && !layoutFor(node.properties, it, scope).isReference;
    return expected.cases(isOpen).length > 0 ? RANK.undescribed : RANK.none;
  }

  private reference(edge: Edge<Resource>, slot: Slot): Json {
    const { key, expected, implied } = slot;
    const description = { node: edge.object, properties: NOTHING, hasId: implied !== "@id", isWhole: false };
    const { attempts } = this.host;
    const asObject = (): Json => this.host.write(description, expected, key.scope.under(key.term));
    const isCoerced = key.term?.type === "@id" || key.term?.type === "@vocab";
    if (implied === "@id" || !(isCoerced || expected.types.has("string"))) return asObject();
    const asText = (): Json => this.host.textFor(edge, slot) ?? asObject();
    return attempts.first(
      expected,
      isCoerced || !expected.types.has("object") ? [asText, asObject] : [asObject, asText],
      (write) => write(),
    );
  }

  /** A node that is embedded elsewhere: a reference, or a copy where the schema describes a node and offers no reference. */
  private repeat(edge: Edge<Resource>, slot: Slot): Json {
    const { attempts, extent, plan } = this.host;
    const node = edge.object;
    const { key, expected, implied } = slot;
    const scope = key.scope.inside(key.term);
    if (node.iri === undefined && !extent.shared.has(node) && !plan.labelled.has(node))
      attempts.add({ repeated: node });
    const reference = (): Json => this.reference(edge, slot);
    if (!expected.describesNodes || this.ancestors.length >= MAX_DEPTH)
      return this.withDuplicatesOr(edge, slot, [reference]);
    const copy = (isLeast: boolean) => (): Json => {
      if (
        this.copyAllowance < (isLeast ? -MAX_COPIED : node.size) ||
        (this.copyDepth > 0 && this.ancestors.filter((it) => it === node).length > 1)
      )
        return reference();
      const { mayRequire } = layoutFor(node.properties, expected, scope);
      // A list would be a second list, and a blank node needs a label.
      const keeps = (it: Edge): boolean =>
        it.object.termType !== "List" &&
        (it.predicate === TYPE || mayRequire.has(it.predicate) || (!isLeast && isNamed(it)));
      this.copyAllowance -= node.size;
      this.copyDepth++;
      const value = this.describe(
        { node, properties: filtered(node.properties, keeps), hasId: implied !== "@id", isWhole: false },
        expected,
        scope,
      );
      this.copyDepth--;
      return value;
    };
    const offersReference = expected.types.has("string") || expected.cases(() => true).some((it) => !it.describesNodes);
    const isCopyWanted =
      !offersReference && this.copyDepth === 0 && extent.depths.has(node) && !this.ancestors.includes(node);
    const choices = isCopyWanted ? [copy(false), reference, copy(true)] : [reference, copy(true), copy(false)];
    return this.withDuplicatesOr(edge, slot, choices);
  }

  /** A further mention takes one of each of the node's duplicates that still wait for a place, if it can. */
  private withDuplicatesOr({ object: node }: Edge<Resource>, slot: Slot, choices: (() => Json)[]): Json {
    const { attempts, plan } = this.host;
    const { key, expected, implied } = slot;
    const hasRoom = this.copyDepth === 0 && !attempts.isHurried && this.ancestors.length < MAX_DEPTH;
    const waiting = hasRoom && expected.types.has("object") ? [...(plan.duplicates.get(node) ?? [])] : [];
    attempts.steps -= waiting.length / 100;
    const next = new Set(
      new Map(waiting.filter((it) => !attempts.embedded.has(it)).map((it) => [it.predicate, it])).values(),
    );
    const withDuplicates = (): Json => {
      for (const it of next) attempts.add({ embedded: it });
      const properties = filtered(node.properties, (it) => next.has(it) || isNamed(it));
      const description = { node, properties, hasId: implied !== "@id", isWhole: false };
      return this.describe(description, expected, key.scope.inside(key.term));
    };
    return attempts.first(expected, next.size > 0 ? [withDuplicates, ...choices] : choices, (write) => write());
  }
}
