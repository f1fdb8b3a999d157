import { type Json, jsonEqual, stringsOf } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { childrenOf, conjunctsOf } from "../../schema/query/in-place.js";
import { acceptsAll, constraintsOf } from "../../schema/same-schema.js";
import { type Formula, TRUE } from "../logic/formula.js";
import type { Reasoner } from "../reasoner.js";
import { demandOf, describeValues, type Edit, ownerOf, quoted, sketchOf, sketchOfAny, subjectOf } from "./edit.js";
import { pairUp } from "./pair-up.js";
import { type Declaration, renamesAmong } from "./renames.js";

export type Both<T> = [before: T, after: T];

/** Where something is written: in a node, at a keyword, at one of its entries. */
export type Written = [node: SchemaNode, keyword?: string, entry?: string | number];

export interface Difference {
  message: string;
  /** Missing on the side that has nothing of it. */
  written: Both<Written | undefined>;
  /** What each side asks for in this respect. */
  rules: Both<Formula>;
  isNewProperty?: boolean;
  demand?: Edit["demand"];
  renamed?: Edit["renamed"];
}

/** Subschemas that correspond, and the part of the value that they apply to. */
export interface Descent {
  nodes: Both<SchemaNode[]>;
  to: { key: string } | "members" | "names" | "itself" | "condition";
}

const both = <T, U>([before, after]: Both<T>, map: (side: T) => U): Both<U> => [map(before), map(after)];
const having = (parts: SchemaNode[], keyword: string): SchemaNode[] => parts.filter((part) => part.has(keyword));
const unionsOf = (parts: SchemaNode[]): Written[] =>
  ["anyOf", "oneOf"].flatMap((keyword) => having(parts, keyword).map((part): Written => [part, keyword]));

const SINGLE: Record<string, [to: Descent["to"], added: string, removed: string]> = {
  items: ["members", "now restricts its items to %", "no longer restricts its items to %"],
  unevaluatedItems: ["members", "now restricts further items to %", "no longer restricts further items to %"],
  additionalProperties: ["members", "now restricts other properties to %", "no longer restricts other properties to %"],
  unevaluatedProperties: [
    "members",
    "now restricts other properties to %",
    "no longer restricts other properties to %",
  ],
  propertyNames: ["names", "now restricts its property names to %", "no longer restricts its property names to %"],
  contains: ["members", "must now contain %", "no longer has to contain %"],
  not: ["condition", "must now not be %", "may now be %"],
  if: ["condition", "has a new condition, for %", "has lost the condition for %"],
  then: ["itself", "must now be % if its condition holds", "no longer has to be % if its condition holds"],
  else: ["itself", "must now be % if its condition fails", "no longer has to be % if its condition fails"],
};

/** How two versions of the schemas for one place differ, whichever `allOf` or `$ref` each rule stands in. */
export class Differences {
  readonly found: Difference[] = [];
  readonly descents: Descent[] = [];
  readonly parts: Both<SchemaNode[]>;
  private readonly declared: Both<(Declaration & { difference: Difference })[]> = [[], []];
  private readonly required: Both<Map<string, Difference>> = [new Map(), new Map()];

  /** @param renames the new name of each property that was found renamed further out. Those found here are added. */
  constructor(
    private readonly reasoner: Reasoner,
    private readonly nodes: Both<SchemaNode[]>,
    renames: Map<string, string>,
  ) {
    this.parts = both(nodes, (it) => conjunctsOf(it));
    if (this.ofFalse() || this.ofNewChoice()) return;
    for (const keyword of new Set(this.parts.flat().flatMap(constraintsOf))) {
      const { holds } = keywordOf(keyword);
      if (keyword === "required") this.ofRequired();
      else if (holds === "data" || keyword === "$ref") this.ofData(keyword);
      else if (holds === "map" || keyword === "prefixItems") this.ofEntries(keyword);
      else if (Object.hasOwn(SINGLE, keyword)) this.ofSingle(keyword);
    }
    this.ofChoices();
    this.ofRenames(renames);
  }

  /** Tells a property that is gone and one that is new as one, with what `required` says of them. */
  private ofRenames(renames: Map<string, string>): void {
    const merge = (from: string, to: string, declarations: Difference[]): void => {
      const requirements = [this.required[0].get(from), this.required[1].get(to)];
      const parts = [...declarations, ...requirements.filter((it) => it !== undefined)];
      for (const part of parts) this.found.splice(this.found.indexOf(part), 1);
      this.required[0].delete(from);
      this.required[1].delete(to);
      const written = both([0, 1], (side) => parts.find((it) => it.written[side])?.written[side]);
      const [was, is] = requirements.map(Boolean);
      const also = was === is ? "" : `, and is ${is ? "now" : "no longer"} required`;
      const rules = both([0, 1], (side) => this.reasoner.logic.all(parts.map((it) => it.rules[side] as Formula)));
      this.found.push({
        message: `the property ${quoted(from)}${ownerOf((written[1] as Written)[0], "of")} is renamed to ${quoted(to)}${also}`,
        written,
        rules,
        renamed: { from, to },
      });
    };
    for (const [old, now] of renamesAmong(...this.declared)) {
      renames.set(old.name, now.name);
      merge(old.name, now.name, [old.difference, now.difference]);
      if (old.formula !== now.formula) this.descents.push({ nodes: [old.schemas, now.schemas], to: { key: now.name } });
    }
    for (const from of [...this.required[0].keys()]) {
      const to = renames.get(from);
      if (to !== undefined && this.required[1].has(to)) merge(from, to, []);
    }
  }

  private ruleOf(parts: SchemaNode[], keyword: string): Formula {
    const { logic, translator } = this.reasoner;
    const keywords = keyword === "if" ? ["then", "else"] : [keyword.replace(/^m..Contains$/, "contains")];
    return logic.all(
      keywords.flatMap((name) =>
        having(parts, name).map((part) => translator.keyword(part, name) ?? translator.of(part)),
      ),
    );
  }

  /** For what only one side has. */
  private addOnOneSide(isNew: boolean, message: string, written: Written, rules: Both<Formula>): void {
    this.found.push({ message, written: isNew ? [undefined, written] : [written, undefined], rules });
  }

  private ofFalse(): boolean {
    const [old, now] = both(this.parts, (parts) => parts.find(({ always }) => always === false));
    const node = now ?? old;
    if (node && !(old && now)) {
      const message = `${subjectOf(node)} is ${now ? "no longer" : "now"} allowed`;
      this.addOnOneSide(
        !!now,
        message,
        [node],
        both(this.nodes, (it) => this.reasoner.formulaOf(...it)),
      );
    }
    return node !== undefined;
  }

  /** One schema has become a branch of a choice, or the other way round. */
  private ofNewChoice(): boolean {
    const isOnlyChoice = (parts: SchemaNode[]): boolean =>
      unionsOf(parts).length === 1 && parts.flatMap(constraintsOf).filter((name) => name !== "$ref").length === 1;
    const isSingle = (side: 0 | 1): boolean =>
      this.nodes[side].length === 1 && unionsOf(this.parts[side]).length === 0 && !this.nodes[side].every(acceptsAll);
    if (!((isSingle(0) && isOnlyChoice(this.parts[1])) || (isSingle(1) && isOnlyChoice(this.parts[0])))) return false;
    this.ofBranches(both(this.parts, (parts) => unionsOf(parts)[0] ?? [parts[0] as SchemaNode]));
    return true;
  }

  private ofData(keyword: string): void {
    // `minContains: 1` says what `contains` says alone.
    const counts = (it: SchemaNode): boolean =>
      keyword === "$ref" ? !it.ref : keyword !== "minContains" || it.data(keyword) !== 1;
    const authors = both(this.parts, (parts) => having(parts, keyword).filter(counts));
    const states = (parts: SchemaNode[], node: SchemaNode): boolean =>
      parts.some((it) => jsonEqual(it.data(keyword), node.data(keyword)));
    const own: Both<SchemaNode[]> = [
      authors[0].filter((it) => !states(authors[1], it)),
      authors[1].filter((it) => !states(authors[0], it)),
    ];
    // The top of a file has no name of its own, where the other side may have one.
    const author = [...own[1], ...own[0]].find((it) => ownerOf(it, "of")) ?? own[1][0] ?? own[0][0];
    const rules = both(authors, (parts) => this.ruleOf(parts, keyword));
    if (!author || (rules[0] === rules[1] && rules[0] !== TRUE)) return;
    const message = describeValues(
      subjectOf(author),
      keyword,
      ...both(own, (parts) => parts.map((it) => it.data(keyword) as Json)),
    );
    this.found.push({ message, written: both(own, ([part]) => part && [part, keyword]), rules });
  }

  private ofRequired(): void {
    const { logic } = this.reasoner;
    const entries = both(
      this.parts,
      (parts) =>
        new Map(
          parts.flatMap((part) =>
            stringsOf(part.data("required")).map((name, index): [string, Written] => [name, [part, "required", index]]),
          ),
        ),
    );
    for (const isNew of [true, false]) {
      for (const [name, written] of entries[isNew ? 1 : 0]) {
        if (entries[isNew ? 0 : 1].has(name)) continue;
        const rule = logic.implies(logic.kind("object"), logic.member(name));
        this.addOnOneSide(
          isNew,
          `${quoted(name)} is ${isNew ? "now" : "no longer"} required${ownerOf(written[0], "in")}`,
          written,
          isNew ? [TRUE, rule] : [rule, TRUE],
        );
        this.required[isNew ? 1 : 0].set(name, this.found.at(-1) as Difference);
      }
    }
  }

  private ofEntries(keyword: string): void {
    const { logic } = this.reasoner;
    const entriesIn = (part: SchemaNode): ReadonlyMap<string, SchemaNode> =>
      keyword === "prefixItems"
        ? new Map(part.list(keyword).map((it, index) => [String(index), it]))
        : part.members(keyword);
    const authors = both(this.parts, (parts) =>
      having(parts, keyword).map((part) => ({ part, entries: entriesIn(part) })),
    );
    const isProperty = keyword === "properties";
    for (const key of new Set(authors.flat().flatMap(({ entries }) => [...entries.keys()]))) {
      const nodes = both(authors, (all) => all.flatMap(({ entries }) => entries.get(key) ?? []));
      if (nodes[0].length > 0 && nodes[1].length > 0) {
        const to = keyword === "dependentSchemas" ? "itself" : keyword === "patternProperties" ? "members" : { key };
        this.descents.push({ nodes, to });
        continue;
      }
      const isNew = nodes[0].length === 0;
      const { part } = authors[isNew ? 1 : 0].find(({ entries }) => entries.has(key)) as { part: SchemaNode };
      const what = isProperty
        ? `the property ${quoted(key)}${ownerOf(part, "of")}`
        : `${keyword} ${quoted(key)} of ${subjectOf(part)}`;
      const rules = both(this.parts, (parts) => {
        const whole = logic.all([keyword, "additionalProperties", "items"].map((name) => this.ruleOf(parts, name)));
        return isProperty
          ? logic.member(key, this.reasoner.formulaOf(...this.reasoner.schemasOfMember(parts, key)).not).not
          : whole;
      });
      this.addOnOneSide(isNew, `${what} is ${isNew ? "new" : "no longer declared"}`, [part, keyword, key], rules);
      if (!isProperty) continue;
      const [difference, schemas] = [this.found.at(-1) as Difference, nodes.flat()];
      difference.isNewProperty = isNew;
      if (isNew) difference.demand = demandOf(schemas[0] as SchemaNode);
      const position = [...part.members(keyword).keys()].indexOf(key);
      const formula = this.reasoner.formulaOf(...schemas);
      this.declared[isNew ? 1 : 0].push({ name: key, schemas, formula, position, difference });
    }
  }

  private ofSingle(keyword: string): void {
    const [to, added, removed] = SINGLE[keyword] as (typeof SINGLE)[string];
    const counts = (node: SchemaNode): boolean => /^(contains|not|if)$/.test(keyword) || !acceptsAll(node);
    const nodes = both(this.parts, (parts) => childrenOf(parts, keyword).filter(counts));
    if (/^(items|propertyNames)$|Properties$/.test(keyword) && nodes.every((it) => it.length > 0)) {
      this.descents.push({ nodes, to });
      return;
    }
    const pairing = pairUp(...nodes, this.reasoner.translator.lookalike);
    for (const pair of pairing.pairs) this.descents.push({ nodes: both(pair, (it) => [it]), to });
    for (const node of [...pairing.added, ...pairing.removed]) {
      const isNew = pairing.added.includes(node);
      const part = this.parts[isNew ? 1 : 0].find((it) => it.child(keyword) === node) as SchemaNode;
      // A whole new condition is one edit.
      if (/^(then|else)$/.test(keyword) && having(this.parts[0], "if").length !== having(this.parts[1], "if").length)
        continue;
      const words = isNew ? added : removed;
      const isBan = node.core.always === false && words.includes("restricts");
      const said = isBan ? words.replace(/restricts(.*) to %/, "forbids$1") : words.replace("%", () => sketchOf(node));
      const rule = this.ruleOf([part], keyword);
      this.addOnOneSide(isNew, `${subjectOf(part)} ${said}`, [part, keyword], isNew ? [TRUE, rule] : [rule, TRUE]);
    }
  }

  private ofChoices(): void {
    const ruleOf = ([part, keyword]: Written): Formula => this.ruleOf([part], keyword as string);
    const optionsOf = ([part, keyword = ""]: Written): string =>
      `${keyword === "oneOf" ? "just one of " : ""}${sketchOfAny(part.list(keyword))}`;
    const all = both(this.parts, unionsOf);
    const [old, now] = both([0, 1], (side) =>
      (all[side] ?? []).filter((it) => !all[1 - side]?.some((other) => ruleOf(other) === ruleOf(it))),
    );
    for (const union of old) {
      const counterpart = now.findIndex(([part]) => part.origin.pointer === union[0].origin.pointer);
      const [other] = now.splice(Math.max(counterpart, 0), 1);
      if (other) this.ofBranches([union, other]);
      else
        this.addOnOneSide(false, `${subjectOf(union[0])} no longer has to be ${optionsOf(union)}`, union, [
          ruleOf(union),
          TRUE,
        ]);
    }
    for (const union of now)
      this.addOnOneSide(true, `${subjectOf(union[0])} must now be ${optionsOf(union)}`, union, [TRUE, ruleOf(union)]);
  }

  private ofBranches(unions: Both<Written>): void {
    const { reasoner } = this;
    const rules = both(unions, ([part, keyword]) =>
      keyword ? this.ruleOf([part], keyword) : reasoner.formulaOf(part),
    );
    const branches = both(unions, ([part, keyword]) => (keyword ? part.list(keyword) : [part]));
    const subject = subjectOf(unions[1][0]);
    const [was, is] = both(unions, ([, keyword]) => keyword);
    if (was && is && was !== is)
      this.found.push({ message: `the choice for ${subject} is now ${is}, and was ${was}`, written: unions, rules });
    const { pairs, added, removed } = pairUp(...branches, reasoner.translator.lookalike);
    for (const pair of pairs) this.descents.push({ nodes: both(pair, (it) => [it]), to: "itself" });
    for (const branch of [...added, ...removed]) {
      const isNew = added.includes(branch);
      const within = both(rules, (rule) => reasoner.logic.all([rule, reasoner.formulaOf(branch)]));
      const message = `${subject} may ${isNew ? "now" : "no longer"} be ${sketchOf(branch)}`;
      this.found.push({ message, written: isNew ? [unions[0], [branch]] : [[branch], unions[1]], rules: within });
    }
  }
}
