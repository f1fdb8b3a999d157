import { entriesOf, isObject, type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { branchesOf, childrenOf, conjunctsOf } from "../../schema/query/in-place.js";
import { declaredNames } from "../../schema/query/members.js";
import { acceptsAll } from "../../schema/same-schema.js";
import { reachable } from "../../schema/walk.js";
import { type Formula, TRUE } from "../logic/formula.js";
import type { Reasoner } from "../reasoner.js";

const conditionsOf = (node: SchemaNode): SchemaNode[] => [
  ...childrenOf([node], "not", "if", "then", "else"),
  ...node.members("dependentSchemas").values(),
];
const everyPart = (nodes: Iterable<SchemaNode>): SchemaNode[] =>
  conjunctsOf(nodes, (it) => [...branchesOf(it), ...conditionsOf(it)]);

function declaredBy(node: SchemaNode): string[] {
  const dependent = node.data("dependentRequired");
  return [
    ...node.members("properties").keys(),
    ...stringsOf(node.data("required")),
    ...node.members("dependentSchemas").keys(),
    ...(isObject(dependent) ? entriesOf(dependent).flatMap(([key, names]) => [key, ...stringsOf(names)]) : []),
  ];
}

function listsStructures(node: SchemaNode): boolean {
  const values = [node.data("const"), ...((node.data("enum") ?? []) as Json[])];
  return values.some((value) => isObject(value) || Array.isArray(value));
}

function isTag(schema: SchemaNode): boolean {
  const parts = conjunctsOf([schema], (it) => [...branchesOf(it), ...childrenOf([it], "contains")]);
  return parts.some((part) => part.has("const") || part.has("enum"));
}

/**
 * Which records use only property names that a schema declares. A name is declared at a place of the record if any
 * subschema for that place mentions it, but for the branches of a choice that the record's tag (`@type`, say) rules out.
 */
export class DeclaredNames {
  private added?: string[];

  constructor(
    private readonly reasoner: Reasoner,
    private readonly before: SchemaNode,
    private readonly after: SchemaNode,
  ) {}

  get formula(): Formula {
    return this.at([this.before]);
  }

  /** In a map every name counts as declared, but for those that only the new schema has. */
  private addedNames(): string[] {
    if (this.added) return this.added;
    const old = new Set([...reachable([this.before])].flatMap(declaredBy));
    this.added = declaredNames([...reachable([this.after])]).filter((name) => !old.has(name));
    return this.added;
  }

  private at(schemas: readonly SchemaNode[]): Formula {
    const { logic, translator } = this.reasoner;
    const nodes = [...new Set(schemas.filter((it) => !acceptsAll(it)).map(translator.lookalike))];
    const key = `declared ${this.before.id} ${this.after.id} ${nodes.map(({ id }) => id).sort()}`;
    return logic.named(key, () => {
      const parts = everyPart(nodes);
      if (parts.some(listsStructures)) return TRUE;
      const items = [
        ...childrenOf(parts, "items", "contains", "unevaluatedItems"),
        ...parts.flatMap((it) => it.list("prefixItems")),
      ];
      return logic.all([logic.someItems(0, 1, this.at(items).not).not, ...this.ofObjects(nodes, parts)]);
    });
  }

  /** For each name that only some tagged branches declare: when one of those is meant. */
  private guardsOf(nodes: SchemaNode[], parts: SchemaNode[]): Map<string, Formula[]> {
    const { logic } = this.reasoner;
    const guards = new Map<string, Formula[]>();
    const branches = parts.flatMap(branchesOf).map((branch) => ({
      branch,
      tags: conjunctsOf([branch]).flatMap((part) => [...part.members("properties")].filter(([, it]) => isTag(it))),
    }));
    const isShared = (name: string): boolean =>
      branches.filter(({ tags }) => tags.some(([it]) => it === name)).length > 1;
    const tagged = branches
      .map((it) => ({ ...it, tags: it.tags.filter(([name]) => isShared(name)) }))
      .filter(({ tags }) => tags.length > 0);
    const isUntagged = (node: SchemaNode): boolean => !tagged.some(({ branch }) => branch === node);
    const common = conjunctsOf(nodes, (it) => [...branchesOf(it).filter(isUntagged), ...conditionsOf(it)]);
    const always = new Set([
      ...common.flatMap(declaredBy),
      ...tagged.flatMap(({ tags }) => tags.map(([name]) => name)),
    ]);
    for (const { branch, tags } of tagged) {
      const guard = logic.all(
        tags.map(([name, schema]) => logic.member(name, this.reasoner.formulaOf(schema).not).not),
      );
      for (const name of everyPart([branch]).flatMap(declaredBy)) {
        if (!always.has(name)) guards.set(name, [...(guards.get(name) ?? []), guard]);
      }
    }
    return guards;
  }

  private ofObjects(nodes: SchemaNode[], parts: SchemaNode[]): Formula[] {
    const { logic, translator } = this.reasoner;
    const names = [...new Set(parts.flatMap(declaredBy))];
    const patterns = parts.flatMap((part) => translator.patternsOf(part));
    const rest = childrenOf(parts, "additionalProperties", "unevaluatedProperties").filter(
      (it) => !acceptsAll(it) && it.core.always !== false,
    );
    const countsNames = parts.some((part) => part.has("minProperties") || part.has("maxProperties"));
    const isMap =
      rest.length > 0 || parts.some((part) => part.has("propertyNames")) || (countsNames && names.length === 0);
    const unnamed = logic.among(names).not;
    const undeclared = [
      unnamed,
      ...patterns.map(([matches]) => matches.not),
      isMap ? logic.among(this.addedNames()) : TRUE,
    ];
    const guards = isMap || patterns.length > 0 ? [] : [...this.guardsOf(nodes, parts)];
    return [
      ...names.map((name) => logic.member(name, this.at(this.reasoner.schemasOfMember(parts, name)).not).not),
      ...guards.map(([name, meant]) => logic.any([logic.member(name).not, ...meant])),
      logic.someMember(logic.all(undeclared), TRUE).not,
      isMap || patterns.length > 0
        ? logic.someMember(unnamed, this.at([...rest, ...patterns.map(([, it]) => it)]).not).not
        : TRUE,
    ];
  }
}
