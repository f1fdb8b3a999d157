import type { Quad, Term } from "@rdfjs/types";
import { groupedBy } from "../../cache.js";
import { joinPointer } from "../../json/pointer.js";
import { keyOf } from "../graph.js";

/** A place in a JSON document; undefined is its root. It becomes a pointer only when a diagnostic needs one. */
export type Path = { parent: Path; key: string | number } | undefined;

export function pointerOf(path: Path): string {
  const keys: (string | number)[] = [];
  for (let step = path; step; step = step.parent) keys.push(step.key);
  return joinPointer("", ...keys.reverse());
}

/** A triple, with the places of its key and of its value. */
export interface Statement {
  quad: Quad;
  property: Path;
  value: Path;
  /** The named graph that it stands in. */
  graph?: Term;
  /** It stands in a `@graph` without an `@id`, which rdflib takes for a part of the default graph. */
  isInUnnamedGraph?: boolean;
}

/** An object of the document, and the number of its keys. */
export interface WrittenNode {
  term: Term;
  path: Path;
  size: number;
}

function grouped<T>(items: T[], termOf: (item: T) => Term): Map<string, T[]> {
  return groupedBy(items, (item) => keyOf(termOf(item)));
}

/** Finds the place in a JSON document that a SHACL result is about. */
export class Tracer {
  private readonly nodes: Map<string, WrittenNode[]>;
  private readonly bySubject: Map<string, Statement[]>;
  private byObject?: Map<string, Statement[]>;

  constructor(
    private readonly statements: Statement[],
    nodes: WrittenNode[],
  ) {
    this.nodes = grouped(nodes, ({ term }) => term);
    this.bySubject = grouped(statements, ({ quad }) => quad.subject);
  }

  /** Of a node written twice, the fuller object counts. */
  private objectOf(term: Term): string | undefined {
    const node = this.nodes.get(keyOf(term))?.reduce((fullest, it) => (it.size > fullest.size ? it : fullest));
    return node && pointerOf(node.path);
  }

  private mentionsOf(term: Term): string[] {
    this.byObject ??= grouped(this.statements, ({ quad }) => quad.object);
    return (this.byObject.get(keyOf(term)) ?? []).map(({ value }) => pointerOf(value));
  }

  /** The offending value, or else the property, or else the focus node; undefined where not even that is written. */
  pointerOf(focus: Term, path: Term | undefined, value: Term | undefined): string | undefined {
    const start = this.objectOf(focus) ?? this.mentionsOf(focus)[0];
    if (!path) return start;
    const stated = (this.bySubject.get(keyOf(focus)) ?? []).filter(({ quad }) => quad.predicate.value === path.value);
    const exact = value && stated.find(({ quad }) => keyOf(quad.object) === keyOf(value));
    if (exact) return pointerOf(exact.value);
    // The path has further steps, or leads backwards.
    const holder = stated[0] ? pointerOf(stated[0].property) : start;
    const inner = value && this.mentionsOf(value).find((pointer) => pointer.startsWith(`${holder}/`));
    return inner ?? (value && !stated[0] ? this.objectOf(value) : undefined) ?? holder;
  }
}
