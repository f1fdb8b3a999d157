import { cached } from "../../cache.js";
import type { Place } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Formula, type Logic, TRUE } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { keysIn, memberAt } from "../members.js";
import type { Reasoner } from "../reasoner.js";
import { type Both, type Descent, type Difference, Differences, type Written } from "./differences.js";
import type { Edit, Effect } from "./edit.js";

/** Recursive schemas can combine at ever new places; by then their edits have been seen. */
const MAX_PLACES = 5000;
const STEPS_OF_AN_EFFECT = 3000;
const EFFECTS_BY_WEIGHT: Effect[] = ["stricter", "additive", "looser", "indirect", "unchecked"];

/** A place in a record, with the schemas that each version has for it. */
interface Site {
  formulas: Both<Formula>;
  edits: { edit: Edit; rules: Both<Formula>; effect: Effect }[];
  descents: Descent[];
  isCondition: boolean;
}

/** A way from the top of a record to a site. */
interface Route {
  site: Site;
  depth: number;
  from?: { outer: Route; to: Descent["to"] };
}

/** How one edit could refuse a record that was valid. */
export interface Lead {
  /** How far below the top of the schema it lies. */
  depth: number;
  /** Holds of such records. With `alone`, of those that the other edits on the way leave in peace. */
  goal(alone: boolean): Formula;
}

function placeOf([node, keyword, entry]: Written): Place {
  if (keyword === undefined || entry === undefined) return node.place(keyword);
  return node.origin.document.place(joinPointer(node.origin.pointer, keyword, entry));
}

/** Where what the other side has written would stand among these parts. */
function counterpartOf([author, keyword]: Written, parts: SchemaNode[]): Written {
  const ending = ({ origin }: SchemaNode): string => origin.document.file.split("/").slice(-2).join("/");
  const score = (part: SchemaNode): number =>
    4 * Number(ending(part) === ending(author)) +
    2 * Number(part.origin.pointer === author.origin.pointer) +
    Number(part.has(keyword ?? "")) -
    Number(part.isAlias);
  const part = parts.reduce((best, next) => (score(next) > score(best) ? next : best));
  return [part, keyword !== undefined && part.has(keyword) ? keyword : undefined];
}

/** Walks two versions of a schema side by side. It explains a verdict, and has no part in reaching one. */
export class EditFinder {
  private readonly sites = new Map<string, Site>();
  private readonly edits = new Map<string, Edit>();
  private readonly renames = new Map<string, string>();

  constructor(private readonly reasoner: Reasoner) {}

  /** Each edit, with a lead where it is stricter. */
  between(before: SchemaNode, after: SchemaNode): Map<Edit, Lead | undefined> {
    const top = this.siteOf({ nodes: [[before], [after]], to: "itself" });
    const routes = new Map<Site, Route>(top ? [[top, { site: top, depth: 0 }]] : []);
    const edits = new Map<Edit, Lead | undefined>();
    for (const [site, route] of routes) {
      for (const { edit, rules, effect } of site.edits) {
        const lead: Lead = { depth: route.depth, goal: (alone) => this.goalOf(route, edit, rules, alone) };
        edits.set(edit, edits.get(edit) ?? (effect === "stricter" ? lead : undefined));
      }
      for (const descent of routes.size > MAX_PLACES ? [] : site.descents) {
        const inner = this.siteOf(descent, site);
        if (!inner || routes.has(inner)) continue;
        routes.set(inner, { site: inner, depth: route.depth + 1, from: { outer: route, to: descent.to } });
      }
    }
    return edits;
  }

  private goalOf(end: Route, edit: Edit, [old, now]: Both<Formula>, alone: boolean): Formula {
    const { logic } = this.reasoner;
    let goal = logic.all([old, now.not]);
    for (let route: Route | undefined = end; route; route = route.from?.outer) {
      const { formulas, edits } = route.site;
      const others = alone ? edits.filter((it) => it.edit !== edit) : [];
      goal = logic.all([goal, formulas[0], formulas[1].not, ...others.map(({ rules }) => logic.implies(...rules))]);
      if (route.from) goal = somewhereAt(logic, route.from.to, goal);
    }
    return goal;
  }

  /** The edits that validate some part of a record differently, on a path along which the two versions disagree. */
  blamedFor(before: SchemaNode, after: SchemaNode, record: Json): Edit[] {
    const blamed = new Set<Edit>();
    const seen = new Map<Site, Set<Json>>();
    const visit = (site: Site | undefined, value: Json | undefined): void => {
      if (!site || value === undefined || seen.get(site)?.has(value)) return;
      seen.set(site, (seen.get(site) ?? new Set<Json>()).add(value));
      const differ = ([old, now]: Both<Formula>): boolean => holds(old, value) !== holds(now, value);
      if (!differ(site.formulas)) return;
      const isRefused = !holds(site.formulas[1], value);
      for (const { edit, rules } of site.edits)
        if (differ(rules) && holds(rules[0], value) === isRefused) blamed.add(edit);
      for (const descent of site.descents) {
        for (const inner of valuesAt(value, descent)) visit(this.siteOf(descent, site), inner);
      }
    };
    visit(this.siteOf({ nodes: [[before], [after]], to: "itself" }), record);
    return [...blamed];
  }

  /** Undefined where nothing differs. */
  private siteOf({ nodes, to }: Descent, outer?: Site): Site | undefined {
    const formulas = nodes.map((it) => this.reasoner.formulaOf(...it)) as Both<Formula>;
    if (formulas[0] === formulas[1]) return undefined;
    const isCondition = to === "condition" || outer?.isCondition === true;
    const key = `${isCondition} ${nodes.map((side) => [...new Set(side.map(({ core }) => core.id))].sort()).join(" ")}`;
    return cached(this.sites, key, () => {
      const { found, descents, parts } = new Differences(this.reasoner, nodes, this.renames);
      const edits = found.map((it) => {
        const effect = this.effectOf(it, formulas, isCondition);
        return { edit: this.editOf(it, parts, effect), rules: it.rules, effect };
      });
      return { formulas, edits, descents, isCondition };
    });
  }

  private effectOf(
    { rules: [old, now], isNewProperty, renamed }: Difference,
    formulas: Both<Formula>,
    isCondition: boolean,
  ): Effect {
    const isPossible = (...parts: Formula[]): boolean => this.reasoner.solve(parts, STEPS_OF_AN_EFFECT).is !== "none";
    // A record that was written for the old schema lacks the new name.
    if (renamed)
      return isPossible(formulas[0], old, now.not, this.reasoner.logic.member(renamed.to).not)
        ? "stricter"
        : "additive";
    if (old === TRUE && now === TRUE && !isNewProperty) return "unchecked";
    if (isCondition) return "indirect";
    if (isNewProperty && old === TRUE) return "additive";
    if (isPossible(formulas[0], old, now.not)) return "stricter";
    return isPossible(formulas[1], now, old.not) ? "looser" : "indirect";
  }

  private editOf(
    { message, renamed, demand, written: [old, now] }: Difference,
    parts: Both<SchemaNode[]>,
    effect: Effect,
  ): Edit {
    const [author, ...rest] = (now ?? old) as Written;
    const key = `${author.origin.document.url} ${author.origin.pointer} ${rest} ${message}`;
    const edit = this.edits.get(key) ?? {
      message,
      effect,
      renamed,
      demand,
      before: placeOf(old ?? counterpartOf(now as Written, parts[0])),
      after: placeOf(now ?? counterpartOf(old as Written, parts[1])),
    };
    if (EFFECTS_BY_WEIGHT.indexOf(effect) < EFFECTS_BY_WEIGHT.indexOf(edit.effect)) edit.effect = effect;
    this.edits.set(key, edit);
    return edit;
  }
}

function valuesAt(value: Json, { to }: Descent): (Json | undefined)[] {
  if (typeof to === "object") return [member(value, to.key)];
  if (to === "names") return isObject(value) ? keysOf(value) : [];
  return to === "members" ? keysIn(value).map((key) => memberAt(value, key)) : [value];
}

/** Holds where `formula` holds of one of the values that `valuesAt` gives. */
function somewhereAt(logic: Logic, to: Descent["to"], formula: Formula): Formula {
  if (typeof to === "object") {
    const item = /^\d{1,3}$/.test(to.key) ? [logic.item(Number(to.key), formula)] : [];
    return logic.any([logic.member(to.key, formula), ...item]);
  }
  if (to === "names") return logic.someMember(formula, TRUE);
  return to === "members" ? logic.any([logic.someItems(0, 1, formula), logic.someMember(TRUE, formula)]) : formula;
}
