// Finds the keys that an open schema lets through, though they look like slips. It imports nothing of Node.
import { distance } from "fastest-levenshtein";
import { cached } from "../cache.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { joinPointer } from "../json/pointer.js";
import { isObject, type Json, type JsonObject, member } from "../json/value.js";
import { type Conjuncts, conjunctsOf, subschemasFor, unionsOf } from "../schema/query/in-place.js";
import { declaredNames, requiredOf, schemasOfItem, schemasOfMember } from "../schema/query/members.js";
import { reachable } from "../schema/walk.js";

export interface MisspeltKey {
  pointer: string;
  key: string;
  meant: string;
}

const MAX_FOUND = 20;
/** Of the objects that hold a suspect key, so many are looked at. */
const MAX_SUSPECTS = 500;
const KEPT = { keys: 5000, keyLength: 200 };
/** The lengths of a name without its prefix from which one letter, and two, may be wrong. */
const LONG_ENOUGH = { forOne: 4, forTwo: 12 };

const localName = (key: string): string => key.slice(key.search(/(?<![^:/#@])[^:/#@]*$/));
const sortedLetters = (text: string): string => [...text].sort().join("");

/** Stricter than the hint of an error: most keys that a schema does not know are meant as they stand. */
function isSlipFor(key: string, name: string): boolean {
  if (Math.abs(key.length - name.length) > 2) return false;
  const [a, b] = [key.toLowerCase(), name.toLowerCase()];
  if (a === b) return true;
  const { length } = localName(name);
  if (length < LONG_ENOUGH.forOne || a.replace(/[\d@]/g, "") === b.replace(/[\d@]/g, "")) return false;
  const apart = distance(a, b);
  // "min" and "max" differ in two letters and keep the length.
  const isSwap = sortedLetters(a) === sortedLetters(b);
  return apart === 1 || (apart === 2 && (isSwap || (length >= LONG_ENOUGH.forTwo && a.length !== b.length)));
}

/** The misspelt keys of records that have to fit the same schemas. A record without one costs a look-up for each key. */
export class SpellingChecker {
  private readonly names: string[];
  /** For each key, the names that it may be a slip for. A name that the schemas have anywhere is no slip. */
  private readonly near = new Map<string, readonly string[] | null>();

  constructor(
    private readonly schemas: Conjuncts,
    private readonly checker: SchemaChecker,
  ) {
    const all = [...reachable(schemas)];
    this.names = [...new Set([...declaredNames(all), ...requiredOf(all)])];
    for (const name of this.names) this.near.set(name, null);
  }

  private namesNear(key: string): readonly string[] | null {
    let near = this.near.get(key);
    if (near !== undefined) return near;
    if (key.length > KEPT.keyLength) return null;
    const found = this.names.filter((name) => isSlipFor(key, name));
    near = found.length > 0 ? found : null;
    if (this.near.size < this.names.length + KEPT.keys) this.near.set(key, near);
    return near;
  }

  /** Adds the path of each key that is close to a name which its object lacks. */
  private gather(value: object, path: (string | number)[], suspects: (string | number)[][]): void {
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) this.enter(value[index], index, path, suspects);
      return;
    }
    for (const key in value) {
      const near = this.namesNear(key);
      if (near?.some((name) => !Object.hasOwn(value, name)) && suspects.length < MAX_SUSPECTS)
        suspects.push([...path, key]);
      if (key !== "@context") this.enter((value as JsonObject)[key], key, path, suspects);
    }
  }

  private enter(
    value: unknown,
    key: string | number,
    path: (string | number)[],
    suspects: (string | number)[][],
  ): void {
    if (typeof value !== "object" || value === null) return;
    path.push(key);
    this.gather(value, path, suspects);
    path.pop();
  }

  /** The schemas that describe a value: of a union the branches that it fits, or all where it fits none. */
  private describing(nodes: Conjuncts, value: Json): Conjuncts {
    return conjunctsOf(nodes, (node) => [
      ...subschemasFor(node, "value", "anyOf", "oneOf", "if", "not"),
      ...unionsOf([node]).flatMap(({ branches }) => {
        const fitting = branches.filter((branch) => this.checker.accepts(branch, value));
        return fitting.length > 0 ? fitting : branches;
      }),
    ]);
  }

  find(record: Json): MisspeltKey[] {
    const suspects: (string | number)[][] = [];
    if (typeof record === "object" && record !== null) this.gather(record, [], suspects);
    const found: MisspeltKey[] = [];
    const described = new Map<Json, Conjuncts>();
    for (const path of suspects) {
      let [value, nodes] = [record, this.schemas];
      const parts = (): Conjuncts => cached(described, value, () => this.describing(nodes, value));
      for (const step of path.slice(0, -1)) {
        nodes =
          typeof step === "number"
            ? schemasOfItem(parts(), step)
            : schemasOfMember(parts(), step, (pattern, holder) => this.checker.matchesKey(pattern, holder, step));
        value = member(value, String(step)) as Json;
      }
      const key = path.at(-1) as string;
      const declared = [...declaredNames(parts()), ...requiredOf(parts())];
      const meant = this.namesNear(key)?.find((name) => declared.includes(name) && member(value, name) === undefined);
      const isTerm = [member(record, "@context")].flat().some((it) => isObject(it) && Object.hasOwn(it, key));
      if (meant !== undefined && !isTerm && found.push({ pointer: joinPointer("", ...path), key, meant }) >= MAX_FOUND)
        break;
    }
    return found;
  }
}
