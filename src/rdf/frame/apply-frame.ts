import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { type Json, jsonEqual } from "../../json/value.js";
import {
  addTo,
  type Dataset,
  type Item,
  isList,
  isNode,
  isScalar,
  type Node,
  type NodeMap,
  type Scalar,
} from "./nodes.js";
import { type Frame, frameWith, type Pattern } from "./read-frame.js";

/** `@always` can double the output with each link of a chain. */
const MAX_EMBEDDED = 1_000_000;
const MAX_LEVELS = 500;

const sortedKeys = (map: Map<string, unknown>): string[] => [...map.keys()].sort();

function fits(pattern: Pattern | undefined, value: Json | undefined): boolean {
  if (value === undefined) return pattern === undefined || (pattern !== "any" && pattern.length === 0);
  return pattern === "any" || (pattern ?? []).some((it) => jsonEqual(it, value));
}

function scalarMatches({ values, types, languages }: Frame, { value, type, language }: Scalar): boolean {
  if ([values, types, languages].every((pattern) => fits(pattern, undefined))) return true;
  return fits(values, value) && fits(types, type) && fits(languages, language);
}

/** What the framers of a dataset's graphs share. */
interface Run {
  dataset: Dataset;
  count: number;
  level: number;
  /** The names of the graphs that are being framed. */
  graphs: Set<string>;
}

/** Frames the nodes of one graph. */
class Framer {
  private readonly ancestors = new Set<string>();
  /** Under the current top node. */
  private readonly embedded = new Set<string>();

  constructor(
    private readonly nodes: NodeMap,
    private readonly run: Run,
    private readonly mergesGraphs = false,
  ) {}

  tops(frame: Frame): Node[] {
    const ids = sortedKeys(this.nodes);
    return ids.flatMap((id) => {
      this.embedded.clear();
      return this.framed(id, frame, ids) ?? [];
    });
  }

  /** For a `@graph` or `@included`: the nodes that match, and that are not written elsewhere already. */
  private others(ids: string[], frame: Frame): Node[] {
    return ids.flatMap((id) => (this.embedded.has(id) ? [] : (this.framed(id, frame, ids) ?? [])));
  }

  private graphNamed(id: string, frame: Frame): Node[] | undefined {
    const { dataset, graphs } = this.run;
    const nodes = dataset.named.get(id);
    if (!nodes || graphs.has(id) || (this.mergesGraphs && !frame.graph)) return undefined;
    graphs.add(id);
    const framed = new Framer(nodes, this.run).others(sortedKeys(nodes), frame.graph ?? frameWith());
    graphs.delete(id);
    return framed;
  }

  private itemMatches(frame: Frame, item: Item): boolean {
    const { list, values } = frame;
    if (list) return isList(item) && item.list.some((member) => this.itemMatches(list, member));
    if (values) return isScalar(item) && scalarMatches(frame, item);
    const isAny = !frame.ids && !frame.types && frame.properties.size === 0;
    return isAny || (isNode(item) && this.matches(frame, this.nodes.get(item.id as string) as Node));
  }

  private matches(frame: Frame, { id, types = [], properties }: Node): boolean {
    const found: boolean[] = [];
    if (frame.ids) found.push(fits(frame.ids, id));
    if (frame.types)
      found.push(types.length === 0 ? fits(frame.types, undefined) : types.some((type) => fits(frame.types, type)));
    if (frame.defaultType) found.push(true);
    if (!frame.requireAll && found.length > 0) return found[0] as boolean;
    for (const [iri, inner] of frame.properties) {
      const items = properties?.get(iri) ?? [];
      if (!inner && items.length > 0) return false;
      if (!inner) found.push(true);
      else if (items.length > 0 || !inner.default) found.push(items.some((item) => this.itemMatches(inner, item)));
    }
    const isWildcard = found.length + frame.properties.size === 0;
    return isWildcard || (found.includes(true) && !(frame.requireAll && found.includes(false)));
  }

  private item(item: Item, frame: Frame, around: Frame): Item | undefined {
    if (isScalar(item)) return scalarMatches(frame, item) ? item : undefined;
    if (isNode(item)) return this.framed(item.id as string, frame);
    const ofMembers = frame.list ?? frameWith(around);
    return { list: item.list.flatMap((it) => (isScalar(it) ? it : (this.item(it, ofMembers, around) ?? []))) };
  }

  /**
   * Undefined for a node that does not match.
   * @param peers the nodes among which it is chosen, unless it is the value of a property
   */
  private framed(id: string, frame: Frame, peers?: string[]): Node | undefined {
    const node = this.nodes.get(id) as Required<Node>;
    if (!this.matches(frame, node)) return undefined;
    const isRepeated = this.ancestors.has(id) || (frame.embed === "@once" && this.embedded.has(id));
    if (!peers && (frame.embed === "@never" || isRepeated)) return { id };
    if (++this.run.count > MAX_EMBEDDED || this.run.level++ > MAX_LEVELS) {
      const message = `the frame embeds over ${MAX_EMBEDDED} nodes, or over ${MAX_LEVELS} levels deep`;
      throw new BblocksError(error("limit-exceeded", message));
    }
    this.embedded.add(id);
    this.ancestors.add(id);
    const graph = this.graphNamed(id, frame);
    const included = frame.included && this.others(peers ?? [], frame.included);
    const [properties, reverse] = [new Map<string, Item[]>(), new Map<string, Item[]>()];
    for (const iri of sortedKeys(node.properties)) {
      if (frame.explicit && !frame.properties.has(iri)) continue;
      const inner = frame.properties.get(iri) ?? frameWith(frame);
      for (const item of node.properties.get(iri) ?? []) {
        const kept = this.item(item, inner, frame);
        if (kept) addTo(properties, iri, kept);
      }
    }
    // No items stand for null.
    for (const [iri, inner] of frame.properties)
      if (!properties.has(iri) && !inner?.omitDefault) properties.set(iri, inner?.default ?? []);
    for (const [iri, inner] of frame.reverse) {
      for (const [other, { properties: said }] of this.nodes) {
        const kept = said?.get(iri)?.some((it) => isNode(it) && it.id === id) && this.framed(other, inner);
        if (kept) addTo(reverse, iri, kept);
      }
    }
    this.ancestors.delete(id);
    this.run.level--;
    const types = node.types.length === 0 && frame.defaultType ? [frame.defaultType] : node.types;
    return { id, types, properties, reverse, graph, included };
  }
}

function* nodesIn(items: Item[]): Generator<Node> {
  for (const item of items) {
    if (isList(item)) yield* nodesIn(item.list);
    if (!isNode(item)) continue;
    yield item;
    yield* nodesIn([...(item.graph ?? []), ...(item.included ?? [])]);
    for (const map of [item.properties, item.reverse]) for (const inner of map?.values() ?? []) yield* nodesIn(inner);
  }
}

/** The trees that a frame selects from a dataset, by JSON-LD 1.1 Framing. A blank node has a label only where it needs one. */
export function applyFrame(dataset: Dataset, frame: Frame, mergesGraphs: boolean): Node[] {
  const run = { dataset, count: 0, level: 0, graphs: new Set<string>() };
  const tops = new Framer(mergesGraphs ? dataset.merged : dataset.unnamed, run, mergesGraphs).tops(frame);
  const uses = new Map<string, Node[]>();
  const classes = new Set<string>();
  for (const node of nodesIn(tops)) {
    if (node.id?.startsWith("_:")) addTo(uses, node.id, node);
    for (const type of node.types ?? []) classes.add(type);
  }
  let labels = 0;
  for (const [id, all] of uses) {
    const label = classes.has(id) ? id : all.length > 1 ? `_:b${labels++}` : undefined;
    for (const node of all) node.id = label;
  }
  return tops;
}
