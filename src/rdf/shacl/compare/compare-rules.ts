import { cached, groupedBy } from "../../../cache.js";
import { count } from "../../../diagnostics/format.js";
import type { Place } from "../../../diagnostics/place.js";
import { keyOf } from "../../graph.js";
import type { Statement } from "../model/shape.js";
import type { ShapesGraph } from "../model/shapes-graph.js";
import type { Entailment } from "./entailment.js";
import { type Rule, slotKeyOf } from "./flatten.js";
import { afterMoves, endingOf, movesBetween, type NamespaceMove } from "./namespaces.js";
import { changedLines } from "./query-key.js";
import { keyOfPath } from "./shape-keys.js";
import { changeWords, demandWords, listed, pathWords, shapeWords, targetWords, wholePathOf } from "./wording.js";

/** One difference between two versions of a block's shapes. */
export interface RuleChange {
  message: string;
  /** `stricter` is all that is not proved harmless. `unchecked` concerns warnings and infos, which refuse no record. */
  effect: "stricter" | "looser" | "unchecked";
  before?: Place;
  after?: Place;
  /** Those of a query that differ. */
  lines?: string[];
  /** The new rules that may refuse a graph that the old ones accepted. */
  suspects: Rule[];
}

type Pair = [before: Rule | undefined, after: Rule | undefined];

type RulesIn = (file: ShapesGraph) => Rule[];

const LEVELS = { Violation: "a violation", Warning: "a warning", Info: "an info" };

const filesOf = (rules: Rule[]): ShapesGraph[] => [...new Set(rules.map(({ keys }) => keys.file))];
const isBinding = ({ level }: Rule): boolean => level === "Violation";
const idOf = ({ targetKey, level, key }: Rule): string => `${targetKey} ${level} ${key}`;
/** A shape without a name goes by its file. */
const topOf = ({ top: { node }, keys }: Rule): string =>
  node.termType === "NamedNode" ? keyOf(node) : keys.file.turtle.file;
const valuesKeyOf = (rule: Rule): string => `${rule.targetKey} ${wholePathOf(rule).map(keyOfPath)}`;

function linesOf([before, after]: Pair, statementOf: (rule: Rule) => Statement): string[] | undefined {
  const [old = "", now = ""] = [before, after].map((rule) => {
    const holder = rule && statementOf(rule).query?.holder;
    if (!holder) return "";
    return rule.keys.file.querySource(holder).text;
  });
  const lines = changedLines(old, now);
  if (lines.length > 0 || !old || !before || !after) return lines.length > 0 ? lines : undefined;
  // The text is the same, so a prefix that it uses has changed.
  const declared = (rule: Rule): string => {
    const { prefixes = {} } = rule.keys.file.querySource(statementOf(rule).query?.holder ?? "");
    const used = Object.entries(prefixes).filter(([name]) => old.includes(`${name}:`));
    return used.map(([name, iri]) => `PREFIX ${name}: <${iri}>`).join("\n");
  };
  return changedLines(declared(before), declared(after));
}

/** The rules that only one version has. Each step takes out those that it can tell as one change. */
class RuleComparison {
  readonly changes: RuleChange[] = [];
  private readonly gone: Set<Rule>;
  private readonly come: Set<Rule>;
  private readonly unproved = new Set<Rule>();

  constructor(
    private readonly old: Rule[],
    private readonly now: Rule[],
    entailment: Entailment,
  ) {
    const only = (some: Rule[], others: Rule[]): Set<Rule> => {
      const known = new Set(others.map(idOf));
      const premises = groupedBy(others.filter(isBinding), ({ targetKey }) => targetKey);
      const own = some.filter((it) => !known.has(idOf(it)));
      for (const rule of own)
        if (isBinding(rule) && !entailment.proves(premises.get(rule.targetKey) ?? [], rule)) this.unproved.add(rule);
      return new Set(own);
    };
    [this.gone, this.come] = [only(old, now), only(now, old)];
  }

  private add(pairs: Pair[], told: Omit<RuleChange, "effect" | "suspects">): void {
    const rules = pairs.flat().filter((it) => it !== undefined);
    const suspects = pairs.flatMap(([, after]) => (after && this.unproved.has(after) ? after : []));
    const isLooser = rules.some((it) => this.unproved.has(it));
    for (const rule of rules) if (!this.gone.delete(rule)) this.come.delete(rule);
    // What follows from the other version's rules has only been said in another way.
    if (!isLooser && rules.every(isBinding)) return;
    const effect = suspects.length > 0 ? "stricter" : isLooser ? "looser" : "unchecked";
    this.changes.push({ ...told, effect, suspects });
  }

  private pairsBy(key: (rule: Rule) => string): Pair[] {
    const olds = groupedBy(this.gone, key);
    return [...this.come].flatMap((after): Pair[] => {
      const before = olds.get(key(after))?.shift();
      return before ? [[before, after]] : [];
    });
  }

  private get singles(): Pair[] {
    return [...[...this.come].map((it): Pair => [undefined, it]), ...[...this.gone].map((it): Pair => [it, undefined])];
  }

  /** Groups the pairs that come from the same two statements. */
  private byStatement(pairs: Pair[], statementOf: (rule: Rule) => unknown): [Pair, ...Pair[]][] {
    const numbers = new Map<unknown, number>();
    const numberOf = (rule?: Rule): number => cached(numbers, rule && statementOf(rule), () => numbers.size);
    return [...groupedBy(pairs, (pair) => pair.map(numberOf).join()).values()];
  }

  private addTargets(pairs: Pair[]): void {
    for (const group of this.byStatement(pairs, ({ target }) => target)) {
      const [before, after] = group[0];
      const rule = (after ?? before) as Rule;
      const [was, is] = [before && targetWords(before), after && targetWords(after)];
      const isInference = before && after && before.keys.inference !== after.keys.inference;
      const said = !is
        ? `no longer applies to ${was}`
        : was !== is
          ? `now applies to ${is}${was ? `, and applied to ${was}` : ""}`
          : isInference
            ? "now sees other triples, since a `sh:rule` of its file has changed"
            : "now has another query as its target";
      this.add(group, {
        message: `${shapeWords(rule)} ${said}`,
        before: before?.target.place(),
        after: after?.target.place(),
        lines: linesOf(group[0], ({ target }) => target),
      });
    }
  }

  private addConstraints(pairs: Pair[]): void {
    for (const group of this.byStatement(pairs, ({ constraint }) => constraint)) {
      const [before, after] = group[0];
      const rule = (after ?? before) as Rule;
      const subjects = group.map(([old, now = old]) =>
        [pathWords(now as Rule), targetWords(now as Rule)].filter(Boolean).join(" of "),
      );
      let said = `${before ? "no longer has to" : "must now"} ${demandWords(rule)}`;
      if (before && after) said = before.key === after.key ? `must ${demandWords(rule)}` : changeWords(before, after);
      let level = isBinding(rule) ? "" : ` (${LEVELS[rule.level]})`;
      if (before && before.level !== rule.level)
        level = `: that is now ${LEVELS[rule.level]}, and was ${LEVELS[before.level]}`;
      this.add(group, {
        message: `${listed(subjects)} ${said}${level}`,
        before: before?.constraint.place(),
        after: after?.constraint.place(),
        lines: linesOf(group[0], ({ constraint }) => constraint),
      });
    }
  }

  /** The rules that differ only in that a prefix has another IRI are one change for each file. */
  ofNamespaces(moves: NamespaceMove[], rulesIn: RulesIn): void {
    const heirs = groupedBy(this.come, (it) => `${endingOf(it.keys.file)} ${idOf(it)}`);
    const said = moves.map(({ prefix, from, to }) => `\`${prefix}\` now means \`${to}\`, and meant \`${from}\``);
    const endings = new Set(filesOf([...this.come]).map(endingOf));
    for (const file of filesOf(this.old).filter((it) => endings.has(endingOf(it)))) {
      // Both lists have their rules in the same order.
      const moved = rulesIn(afterMoves(file, moves));
      const pairs = rulesIn(file).flatMap((before, index): Pair[] => {
        const twin = moved[index];
        const after = twin && heirs.get(`${endingOf(file)} ${idOf(twin)}`)?.shift();
        return after ? [[before, after]] : [];
      });
      const [before, after] = pairs[0] ?? [];
      if (!before || !after) continue;
      const places = { before: before.constraint.place(), after: after.constraint.place() };
      this.add(pairs, { message: `the prefix ${listed(said, "; ")}`, ...places });
    }
  }

  /** A file that comes or goes as a whole, as with a new `$ref` to another block. */
  ofFiles(oldFiles: ShapesGraph[], newFiles: ShapesGraph[]): void {
    for (const pairs of groupedBy(this.singles, ([before, after = before]) => after?.keys.file).values()) {
      const [before, after] = pairs[0];
      const { file } = ((after ?? before) as Rule).keys;
      const tops = new Set([...(after ? this.gone : this.come)].map(topOf));
      const hasCounterpart =
        (after ? oldFiles : newFiles).some((it) => endingOf(it) === endingOf(file)) ||
        pairs.some(([old, now = old]) => tops.has(topOf(now as Rule)));
      if (hasCounterpart || pairs.length < 4) continue;
      const message = `the shapes of \`${endingOf(file)}\` ${after ? "now" : "no longer"} apply, with ${count(pairs.length, "rule")}`;
      this.add(pairs, { message, [after ? "after" : "before"]: { file: file.turtle.file } });
    }
  }

  /** All the rules of one path are now those of another. */
  private ofPaths(): void {
    const whole = (all: Rule[], others: Rule[], own: Set<Rule>): Map<string, [Rule, ...Rule[]][]> => {
      const kept = new Set(others.map(valuesKeyOf));
      const groups = [...groupedBy(all, valuesKeyOf)].flatMap(([key, rules]) =>
        !kept.has(key) && pathWords(rules[0]) && rules.every((it) => own.has(it)) ? [rules] : [],
      );
      const said = (it: Rule): string => `${it.level} ${it.keys.ofConstraint(it.constraint)}`;
      return groupedBy(groups, (rules) => `${rules[0].targetKey} ${rules.map(said).sort()}`);
    };
    const olds = whole(this.old, this.now, this.gone);
    for (const [key, [news, rival]] of whole(this.now, this.old, this.come)) {
      const [gone, another] = olds.get(key) ?? [];
      if (!gone || !news || rival || another) continue;
      const [before, after] = [gone[0], news[0]];
      this.add(
        news.map((it, index): Pair => [gone[index], it]),
        {
          message: `the rules for ${pathWords(before)} of ${targetWords(after)} are now for ${pathWords(after)}`,
          before: before.keys.file.place(before.shape.node, "path"),
          after: after.keys.file.place(after.shape.node, "path"),
        },
      );
    }
  }

  ofTheRest(): void {
    this.addConstraints(this.pairsBy(({ targetKey, key }) => `${targetKey} ${key}`));
    this.addTargets(this.pairsBy((it) => `${topOf(it)} ${it.level} ${it.key}`));
    this.ofPaths();
    this.addConstraints(this.pairsBy((it) => `${it.targetKey} ${topOf(it)} ${slotKeyOf(it)}`));
    this.addConstraints(this.pairsBy((it) => `${it.targetKey} ${slotKeyOf(it)}`));
    // A shape that had these rules already has one more target, or one fewer.
    const keptOf = (it: Rule): string => `${topOf(it)} ${it.level} ${it.key}`;
    const [olds, news] = [new Set(this.old.map(keptOf)), new Set(this.now.map(keptOf))];
    const isKept = ([before, after]: Pair): boolean =>
      (after ?? before)?.top.node.termType === "NamedNode" &&
      (after ? olds.has(keptOf(after)) : news.has(keptOf(before as Rule)));
    this.addTargets(this.singles.filter(isKept));
    this.addConstraints(this.singles);
  }
}

/** What differs between the rules of two versions. Without a `stricter` change, no graph that conformed is refused. */
export function compareRules(
  oldFiles: ShapesGraph[],
  newFiles: ShapesGraph[],
  rulesIn: RulesIn,
  entailment: Entailment,
): RuleChange[] {
  const [old, now] = [oldFiles.flatMap(rulesIn), newFiles.flatMap(rulesIn)];
  const comparison = new RuleComparison(old, now, entailment);
  const moves = movesBetween(oldFiles, newFiles);
  if (moves.length > 0) comparison.ofNamespaces(moves, rulesIn);
  comparison.ofFiles(filesOf(old), filesOf(now));
  comparison.ofTheRest();
  return comparison.changes;
}
