import { joinPointer } from "../json/pointer.js";
import { type Json, member } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";

/** A value at its place in a document, with what each schema has said of it. */
export class Instance {
  readonly outcomes = new Map<SchemaNode, Outcome>();
  private children?: Map<string, Instance>;

  constructor(
    readonly value: Json,
    readonly parent?: Instance,
    readonly key = "",
  ) {}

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
  /** "false" for the schema that allows nothing. */
  keyword: string;
  /** The property that is missing, or the positions that clash. */
  names?: string[];
  /** What else would have done: the same kind of fault, from other branches of a choice. */
  alternatives?: Fault[];
  /** For `contains`, what is wrong with each item; for `propertyNames`, with the name. */
  causes?: Fault[];
  /** What a library says, where it is the judge. */
  detail?: string;
}

/** What one schema says of one value. */
export class Outcome {
  readonly faults = new Set<Fault>();
  /** The names or indices that count for `unevaluatedProperties` and `unevaluatedItems`. */
  readonly evaluated = new Set<string>();
  /** The properties that the schema has a name or a pattern for. */
  readonly known = new Set<string>();
  /** Whether the value equals a constant of the schema or, in a list, contains one. */
  isConstant = false;
  /** The properties that hold the constant which the schema has for them. */
  readonly confirmed = new Set<string>();

  get isValid(): boolean {
    return this.faults.size === 0;
  }

  addFaults(faults: Iterable<Fault>): void {
    for (const fault of faults) this.faults.add(fault);
  }

  /** Takes over what another schema says of the same value. */
  absorb(other: Outcome): void {
    this.addFaults(other.faults);
    for (const key of other.evaluated) this.evaluated.add(key);
    for (const key of other.known) this.known.add(key);
    for (const key of other.confirmed) this.confirmed.add(key);
    this.isConstant ||= other.isConstant;
  }
}
