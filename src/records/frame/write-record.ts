// A whole record: passes until each node has its place, then what has none.
import { type Diagnostic, distinct, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import type { Json, JsonObject } from "../../json/value.js";
import { duplicatesIn } from "./duplicates.js";
import { type Plan, RANK } from "./embedding.js";
import type { Edge, Resource, SourceGraph } from "./graph.js";
import { placeIn } from "./places.js";
import { NO_BASE, relativeTo } from "./relative-iris.js";
import type { Vocabulary } from "./vocabulary.js";
import { type Job, Pass } from "./write-pass.js";

export interface WrittenRecord {
  value: JsonObject;
  /** The nodes that it describes, and the duplicates that it has found a place for. */
  embedded: ReadonlySet<Resource | Edge>;
  /** The nodes that the schema has no place for. */
  apart: readonly Resource[];
  diagnostics: Diagnostic[];
  place(pointer: string, part?: "key" | "value"): Place;
}

/** After these, every node takes its first place. */
const CAREFUL_PASSES = 6;
const MAX_NAMED = 3;

export function namesOf(nodes: readonly Resource[]): string {
  const names = nodes
    .slice(0, MAX_NAMED)
    .map(({ iri }) => (iri === undefined ? "a node without @id" : (relativeTo(NO_BASE, iri) ?? iri)));
  return [...new Set(names)].join(", ") + (nodes.length > MAX_NAMED ? ` and ${nodes.length - MAX_NAMED} more` : "");
}

/** One warning about some nodes, at the first of them. */
export function aboutNodes(nodes: readonly Resource[], source: SourceGraph, outcome: string): Diagnostic[] {
  const [first] = nodes;
  if (!first) return [];
  const message = `what the graph says of ${namesOf(nodes)} ${outcome}`;
  return [warning("frame-unplaced", message, source.placeOfSubject(first.statement))];
}

/** Changes the plan by what a pass has shown. Gives whether another pass would differ. */
function learn({ attempts, plan }: Pass, definitions: Map<string, Json | undefined>): boolean {
  const best = new Map<Resource, number>();
  let hasChanged = false;
  for (const effect of attempts.effects) {
    if ("redefined" in effect) {
      hasChanged ||= !definitions.has(effect.redefined);
      if (!definitions.has(effect.redefined)) definitions.set(effect.redefined, effect.definition);
    } else if ("repeated" in effect)
      hasChanged = plan.labelled.size < plan.labelled.add(effect.repeated).size || hasChanged;
    else if ("passedOver" in effect && !attempts.embedded.has(effect.passedOver))
      best.set(effect.passedOver, Math.min(effect.rank, best.get(effect.passedOver) ?? RANK.none));
  }
  for (const [node, rank] of best) {
    if (rank < RANK.none) plan.ranks.set(node, rank);
    else if (node.iri !== undefined || plan.labelled.has(node)) continue;
    else plan.labelled.add(node);
    hasChanged = true;
  }
  return hasChanged;
}

function writeInPasses(job: Job, start: Vocabulary, duplicates: Plan["duplicates"]): WrittenRecord {
  const { source, target, extent, root } = job;
  const plan: Plan = { ranks: new Map(), usualRank: RANK.nearest, labelled: new Set(), duplicates };
  const definitions = new Map<string, Json | undefined>();
  for (let passes = 1; ; passes++) {
    if (passes > CAREFUL_PASSES) Object.assign(plan, { ranks: new Map(), usualRank: RANK.otherClass });
    const vocabulary = start.with(definitions);
    const pass = new Pass(job, vocabulary, plan);
    const { attempts, traces } = pass;
    let value = pass.record();
    if (learn(pass, definitions) && passes <= CAREFUL_PASSES) continue;
    const apart: Resource[] = [];
    const included: Json[] = [];
    if (attempts.embedded.size < extent.depths.size || duplicates.size > 0) {
      const written = traces.get(value);
      const local =
        written && "members" in written
          ? written.members.find(({ key }) => key.nests.length === 0)?.key.scope
          : undefined;
      for (const node of extent.depths.keys()) {
        if (attempts.embedded.has(node) || pass.propertiesOf(node).size === 0) continue;
        apart.push(node);
        included.push(pass.apart(node, (local ?? vocabulary.scope).inside(undefined)));
      }
    }
    const known = definitions.size + plan.labelled.size;
    if (learn(pass, definitions) && known < definitions.size + plan.labelled.size) continue;
    let isKept = true;
    if (included.length > 0) {
      const whole = pass.withIncluded(value, included);
      isKept =
        target.expected.member("@included").accepts(included) &&
        (target.expected.accepts(whole) || !target.expected.accepts(value));
      if (isKept) value = whole;
    }
    const strays = new Set(root.strays);
    const outcome = isKept
      ? "so it is kept under @included, where the schema does not check it"
      : "and the schema allows no @included, so it is left out";
    const diagnostics = [
      ...attempts.effects.flatMap((effect) => ("note" in effect ? effect.note : [])),
      ...aboutNodes(
        apart.filter((it) => !strays.has(it)),
        source,
        `has no place in the record, ${outcome}`,
      ),
      ...aboutNodes(
        apart.filter((it) => strays.has(it)),
        source,
        `is not reached from the record, ${outcome}`,
      ),
      ...aboutNodes([...extent.cut], source, "is too much to repeat in each record, and stands in an earlier one"),
    ];
    const record = value;
    return {
      value: record,
      embedded: attempts.embedded,
      apart,
      diagnostics: diagnostics.length > 1 ? distinct(diagnostics) : diagnostics,
      place: (pointer, part) => placeIn(source, traces, record, pointer, part),
    };
  }
}

/** The first way of writing that the schema accepts, or else the plainest. */
export function writeRecord(job: Job, vocabulary: Vocabulary, baseUri: string | undefined): WrittenRecord {
  const { expected, form } = job.target;
  const record = writeInPasses(job, vocabulary, new Map());
  const duplicates = duplicatesIn(job.extent.shared);
  const mayBeRelative = baseUri !== undefined && form.isInline;
  if ((duplicates.size === 0 && !mayBeRelative) || expected.accepts(record.value)) return record;
  // The schema may want identifiers that are relative to the base.
  const terms = mayBeRelative ? vocabulary.with(new Map([["@base", baseUri]])) : vocabulary;
  for (let tries = 0; tries < 2; tries++) {
    const other = writeInPasses(job, terms, duplicates);
    const unplaced = [...duplicates].filter(([, edges]) => [...edges].some((edge) => !other.embedded.has(edge)));
    // In a record with other faults, duplicates that stand together would look like one fault more.
    if (unplaced.length === 0) return duplicates.size > 0 || expected.accepts(other.value) ? other : record;
    for (const [node] of unplaced) duplicates.delete(node);
  }
  return record;
}
