import { cached } from "../../cache.js";
import { BblocksError, type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import { describePlace } from "../../diagnostics/place.js";
import { type Keywords, mapSubschemas, SchemaNode } from "../node.js";
import { components } from "../walk.js";
import { placeOfRef } from "./reach.js";
import type { RefSite, Resource, Subschema } from "./subschema.js";
import { decodeUriPart, splitFragment } from "./uri.js";

type Targets = ReadonlyMap<RefSite, Subschema | string>;

/** The dynamic anchors in force, and the nodes made under them. A subschema has one node for each scope. */
class Scope {
  readonly nodes = new Map<Subschema, SchemaNode>();
  private readonly inner = new Map<Resource, Scope>();

  constructor(readonly anchors: ReadonlyMap<string, Subschema> = new Map()) {}

  get hasInner(): boolean {
    return this.inner.size > 0;
  }

  /** The outermost anchor of a name stays in force. */
  entering(resource: Resource): Scope {
    if (resource.dynamicAnchors.size === 0) return this;
    return cached(this.inner, resource, () => {
      const anchors = new Map([...resource.dynamicAnchors, ...this.anchors]);
      return anchors.size === this.anchors.size ? this : new Scope(anchors);
    });
  }
}

/** The nodes of an earlier run, as of a watch. One that leads to no change serves again, with all that is known of it. */
interface Earlier {
  targets: Targets;
  nodes: ReadonlyMap<Subschema, SchemaNode>;
  sources: ReadonlyMap<SchemaNode, Subschema>;
  /** Whether a node serves again, for those that have been looked at. */
  serves: Map<SchemaNode, boolean>;
}

/** Turns subschemas into nodes. Entries that agree on their references' targets share one graph. */
export class Graph {
  /** The loop that a reference takes part in. */
  readonly loops = new Map<RefSite, Diagnostic>();
  private readonly targets = new Map<RefSite, Subschema | string>();
  private readonly outermost = new Scope();
  private readonly sources = new Map<SchemaNode, Subschema>();
  private unchecked: SchemaNode[] = [];
  private readonly earlier?: Earlier;

  constructor(before?: Graph) {
    if (!before || before.loops.size > 0 || before.outermost.hasInner) return;
    this.earlier = {
      targets: before.targets,
      nodes: before.outermost.nodes,
      sources: before.sources,
      serves: new Map(),
    };
  }

  /** Takes an entry's targets, unless one of them differs from what an earlier entry found. */
  adopt(targets: Targets): boolean {
    for (const [site, target] of targets) if ((this.targets.get(site) ?? target) !== target) return false;
    for (const [site, target] of targets) this.targets.set(site, target);
    return true;
  }

  /** The nodes of subschemas of one file, as they are seen from its root. */
  nodesOf(root: Subschema, subschemas: Subschema[]): SchemaNode[] {
    const scope = this.outermost.entering(root.resource);
    const nodes = subschemas.map((subschema) => this.nodeOf(subschema, scope));
    // Reading a node's keywords makes its children, which join the list.
    for (const node of this.unchecked) {
      if (node.keywords && this.unchecked.length > LIMITS.subschemas) {
        const message = `the references reach more than ${LIMITS.subschemas} subschemas`;
        throw new BblocksError(error("limit-exceeded", message, { file: root.resource.document.file }));
      }
    }
    this.findLoops(new Set(this.unchecked));
    this.unchecked = [];
    return nodes;
  }

  private nodeOf(subschema: Subschema, outer: Scope): SchemaNode {
    const scope = outer.entering(subschema.resource);
    let node = scope.nodes.get(subschema) ?? (scope === this.outermost ? this.carryOver(subschema) : undefined);
    if (!node) {
      const origin = { document: subschema.resource.document, pointer: subschema.pointer };
      node = new SchemaNode(origin, (self) => this.keywordsOf(self, subschema, scope));
      node.always = subschema.always;
      scope.nodes.set(subschema, node);
      this.sources.set(node, subschema);
      this.unchecked.push(node);
    }
    return node;
  }

  /** Takes over the earlier node of a subschema with all that it leads to, if each reference there has its old target. */
  private carryOver(subschema: Subschema): SchemaNode | undefined {
    const start = this.earlier?.nodes.get(subschema);
    if (!start) return undefined;
    const { targets, nodes, sources, serves } = this.earlier as Earlier;
    const isAsBefore = (node: SchemaNode): boolean =>
      (sources.get(node) as Subschema).refs.every((site) => this.targets.get(site) === targets.get(site)) &&
      node.children.every((child) => serves.get(child) !== false);
    const undecided = (node: SchemaNode): SchemaNode[] => node.children.filter((child) => !serves.has(child));
    for (const { members } of serves.has(start) ? [] : components([start], undecided)) {
      const isServing = members.every(isAsBefore);
      for (const node of members) {
        serves.set(node, isServing);
        if (!isServing) continue;
        const source = sources.get(node) as Subschema;
        this.sources.set(node, source);
        if (nodes.get(source) === node && !this.outermost.nodes.has(source)) this.outermost.nodes.set(source, node);
      }
    }
    return this.outermost.nodes.get(subschema);
  }

  private keywordsOf({ origin }: SchemaNode, subschema: Subschema, scope: Scope): Keywords {
    const keywords: Keywords = new Map();
    for (const [name, value] of subschema.keywords) {
      keywords.set(
        name,
        mapSubschemas(name, value, (child) => this.nodeOf(child, scope)),
      );
    }
    const [first, second] = subschema.refs.map((site) => this.targetOf(site, scope));
    if (first !== undefined) keywords.set("$ref", first);
    if (second !== undefined) {
      // `$ref` and `$dynamicRef` side by side both hold.
      const holder = new SchemaNode(origin, () => new Map([["$ref", second]]));
      this.sources.set(holder, subschema);
      this.unchecked.push(holder);
      keywords.set("allOf", [holder, ...((keywords.get("allOf") as SchemaNode[] | undefined) ?? [])]);
    }
    return keywords;
  }

  private targetOf(site: RefSite, scope: Scope): SchemaNode | string {
    const target = this.targets.get(site) ?? site.text;
    if (typeof target === "string") return target;
    const anchor = decodeUriPart(splitFragment(site.text)[1]);
    const isDynamic = site.keyword !== "$ref" && target.resource.dynamicAnchors.get(anchor) === target;
    return this.nodeOf((isDynamic && scope.anchors.get(anchor)) || target, scope);
  }

  /** Older nodes never lead to newer ones, so a new loop lies among the new nodes. */
  private findLoops(nodes: Set<SchemaNode>): void {
    const inPlace = (node: SchemaNode): SchemaNode[] =>
      [node.ref, ...node.list("allOf")].filter((next): next is SchemaNode => next !== undefined && nodes.has(next));
    const starts = [...nodes].filter((node) => node.ref);
    for (const { members, cyclic } of components(starts, inPlace)) {
      if (!cyclic) continue;
      const sites = members
        .filter((node) => node.ref && members.includes(node.ref))
        .flatMap((node) => this.sources.get(node)?.refs ?? []);
      const places = sites.map(placeOfRef);
      // Told from the same place, whichever entry comes upon it.
      const labels = places.map(describePlace);
      const start = labels.indexOf([...labels].sort()[0] ?? "");
      const round = [...labels.slice(start), ...labels.slice(0, start + 1)];
      const hint = "recursion has to pass through properties or items";
      const loop = error("ref-loop", `these references form a loop: ${round.join(" -> ")}`, { ...places[start], hint });
      for (const site of sites) this.loops.set(site, loop);
    }
  }
}
