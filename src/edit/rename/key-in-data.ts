import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { joinPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf, possibleSchemas, UNIONS } from "../../schema/query/in-place.js";
import { schemasOfItem, schemasOfMember } from "../../schema/query/members.js";
import { loadPackage } from "../../source/load-package.js";
import { declares } from "./key-sites.js";

/** An object that has the key. */
export interface KeyUse {
  object: JsonObject;
  pointer: string;
  /** The schemas that declare the key for this object. */
  declaring: SchemaNode[];
  /** Those of other branches that the object fits as well. */
  rivals: SchemaNode[];
}

/** Finds a key in documents, each time with the schemas that it belongs to. */
export class KeyFinder {
  private readonly checker = new SchemaChecker(loadPackage);

  /** @param declared the key as the schemas spell it, which differs for records that follow an earlier rename */
  constructor(
    private readonly key: string,
    private readonly declared: string,
  ) {}

  private mistakes(node: SchemaNode, value: Json, areCounted = false): number {
    try {
      return this.checker.accepts(node, value) ? 0 : areCounted ? this.checker.mistakes(node, value).length || 1 : 1;
    } catch (thrown) {
      return diagnosticsOf(thrown).length;
    }
  }

  /** The branches that a value fits or, if it is invalid, those that it comes nearest to. */
  private branches(all: Conjuncts, value: Json): SchemaNode[] {
    const fitting = all.filter((it) => this.mistakes(it, value) === 0);
    if (fitting.length > 0) return fitting;
    const type = Array.isArray(value) ? "array" : "object";
    const ofType = all.filter((it) =>
      conjunctsOf([it]).every((part) => [part.data("type") ?? type].flat().includes(type)),
    );
    const declaring =
      member(value, this.key) === undefined ? [] : ofType.filter((it) => this.declarationsUnder(it).length > 0);
    const near = [declaring, ofType, all].find(({ length }) => length > 0) ?? [];
    const counts = near.map((it) => this.mistakes(it, value, true));
    return near.filter((_, index) => counts[index] === Math.min(...counts));
  }

  private declarationsUnder(branch: SchemaNode): SchemaNode[] {
    return possibleSchemas(branch).filter((it) => declares(it, this.declared));
  }

  holdsKey(value: Json): boolean {
    if (Array.isArray(value)) return value.some((it) => this.holdsKey(it));
    return (
      isObject(value) &&
      entriesOf(value).some(([key, it]) => key !== "@context" && (key === this.key || this.holdsKey(it)))
    );
  }

  *uses(value: Json, pointer: string, starts: Conjuncts): Generator<KeyUse> {
    if (!this.holdsKey(value)) return;
    const hasKey = member(value, this.key) !== undefined;
    const rivals: SchemaNode[] = [];
    const schemas = conjunctsOf(starts, (node) => [
      ...UNIONS.flatMap((keyword) => {
        const chosen = this.branches(node.list(keyword), value);
        // Of several that declare the key, the first one has it.
        const later = hasKey ? chosen.filter((it) => this.declarationsUnder(it).length > 0).slice(1) : [];
        rivals.push(...later.flatMap((it) => this.declarationsUnder(it)));
        return chosen.filter((it) => !later.includes(it));
      }),
      ...childrenOf([node], "if").flatMap((it) => [
        it,
        ...childrenOf([node], this.mistakes(it, value) === 0 ? "then" : "else"),
      ]),
      ...[...node.members("dependentSchemas")].flatMap(([key, it]) => (member(value, key) === undefined ? [] : it)),
    ]);
    // A test may have a list where one value belongs, or the other way round.
    const ofItems = childrenOf(schemas, "items", "unevaluatedItems");
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const contained = childrenOf(schemas, "contains").filter((it) => this.mistakes(it, item) === 0);
        const inner = [...schemasOfItem(schemas, index), ...childrenOf(schemas, "unevaluatedItems"), ...contained];
        yield* this.uses(item, joinPointer(pointer, index), inner.length > 0 ? inner : starts);
      }
    } else if (
      ofItems.length > 0 &&
      !schemas.some((it) => it.has("properties")) &&
      !ofItems.some((it) => starts.includes(it))
    ) {
      yield* this.uses(value, pointer, [...starts, ...ofItems]);
    } else if (isObject(value)) {
      const declaring = schemas.filter((it) => declares(it, this.declared));
      if (hasKey) yield { object: value, pointer, declaring, rivals };
      for (const [key, inner] of entriesOf(value)) {
        if (key === "@context") continue;
        const declared = schemasOfMember(schemas, key === this.key && declaring.length > 0 ? this.declared : key);
        const rest = declared.length > 0 ? declared : childrenOf(schemas, "unevaluatedProperties");
        yield* this.uses(inner, joinPointer(pointer, key), rest);
      }
    }
  }
}

/** The steps of a path of keys at which a schema declares that key, whichever branches and items lie between. */
export function declarationsAlong(root: SchemaNode, keys: readonly string[]): SchemaNode[][] {
  let starts: Conjuncts = [root];
  return keys.map((key) => {
    const schemas = conjunctsOf(starts, (it) => [...possibleSchemas(it), ...childrenOf([it], "items", "contains")]);
    starts = schemasOfMember(schemas, key);
    return schemas.filter((it) => declares(it, key));
  });
}
