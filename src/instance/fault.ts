import { joinPointer } from "../json/pointer.js";
import { type Json, member } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";

/** A value at its place in a document, with what each schema has said of it. */
export class Instance {
  readonly outcomes = new Map<SchemaNode, Outcome>();
  /** How many values of the document have been looked at. All its instances share this. */
  readonly visited: { count: number };
  private children?: Map<string, Instance>;

  constructor(
    readonly value: Json,
    readonly parent?: Instance,
    readonly key = "",
  ) {
    this.visited = parent?.visited ?? { count: 0 };
    this.visited.count++;
  }

  get pointer(): string {
    return this.parent ? joinPointer(this.parent.pointer, this.key) : "";
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  child(name: string | number): Instance {
    const key = String(name);
    this.children ??= new Map();
    const child = this.children.get(key) ?? new Instance(member(this.value, key) as Json, this, key);
    this.children.set(key, child);
    return child;
  }
}

/** One broken rule. It is put into words only if it is shown. */
export interface Fault {
  at: Instance;
  node: SchemaNode;
  /** "false" for the schema that allows nothing; "unlisted" for the faulty members that were only counted. */
  keyword: string;
  /** The property that is missing, or the positions that clash. */
  names?: string[];
  /** How many items fit `contains`, or how many members are unlisted. */
  count?: number;
  /** What else would have done: the same kind of fault, from other branches of a choice. */
  alternatives?: Fault[];
  /** For `contains`, what is wrong with each item; for `propertyNames`, with the name. */
  causes?: Fault[];
  /** What a library says, where the check is its own. */
  detail?: string;
}

function union<T>(own: Set<T> | undefined, other: Set<T> | undefined): Set<T> | undefined {
  if (!other?.size) return own;
  if (!own) return new Set(other);
  for (const item of other) own.add(item);
  return own;
}

/** What one schema says of one value. Most say nothing, so each set is made when it is first asked for. */
export class Outcome {
  /** Whether the value equals a constant of the schema or, in a list, contains one. */
  isConstant = false;
  /** Among the faults, once there are too many to list. */
  unlisted?: Fault & { count: number };
  private ownFaults?: Set<Fault>;
  private ownEvaluated?: Set<(key: string) => boolean>;
  private ownKnown?: Set<string>;
  private ownConfirmed?: Set<string>;

  get faults(): Set<Fault> {
    this.ownFaults ??= new Set();
    return this.ownFaults;
  }

  /** Tests for the names or indices that count for `unevaluatedProperties` and `unevaluatedItems`. */
  get evaluated(): Set<(key: string) => boolean> {
    this.ownEvaluated ??= new Set();
    return this.ownEvaluated;
  }

  /** The properties that the schema has a name or a pattern for. */
  get known(): Set<string> {
    this.ownKnown ??= new Set();
    return this.ownKnown;
  }

  /** The properties that hold the constant which the schema has for them. */
  get confirmed(): Set<string> {
    this.ownConfirmed ??= new Set();
    return this.ownConfirmed;
  }

  get isValid(): boolean {
    return !this.ownFaults?.size;
  }

  get faultCount(): number {
    return this.ownFaults?.size ?? 0;
  }

  addFaults(faults: Iterable<Fault>): void {
    for (const fault of faults) this.faults.add(fault);
  }

  /** Takes over what another schema says of the same value. */
  absorb(other: Outcome): void {
    this.ownFaults = union(this.ownFaults, other.ownFaults);
    this.ownEvaluated = union(this.ownEvaluated, other.ownEvaluated);
    this.ownKnown = union(this.ownKnown, other.ownKnown);
    this.ownConfirmed = union(this.ownConfirmed, other.ownConfirmed);
    this.isConstant ||= other.isConstant;
  }
}
