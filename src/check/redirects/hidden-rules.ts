import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { variedClientsOf } from "./clients.js";
import type { Htaccess, Rule } from "./htaccess.js";
import { variedMatchesOf } from "./pattern-templates.js";
import { predict, runTest } from "./predict.js";
import { withinTimeLimit } from "./time-limit.js";
import type { Client } from "./variables.js";

/** The earlier rules that take every request which this one would, or none if some request may get through. */
function hidersOf(rule: Rule, htaccess: Htaccess, base: URL, usual: Client[], known: string[]): Rule[] {
  const limited = <T>(task: () => T): T => withinTimeLimit(task, () => rule.place);
  const { pattern, negated } = rule;
  if (!pattern) return [];
  const candidates = limited(() => (negated ? ["", "sample", "a/b/c/~"] : variedMatchesOf(pattern)));
  // A path never starts with a slash here, and Apache merges two in a row.
  const paths = limited(() => [...candidates, ...known].filter((it) => !/(^|\/)\//.test(it) && runTest(rule, it)));
  const alone = { ...htaccess, rules: [rule] };
  const clients = limited(() => variedClientsOf(alone, usual));
  const hiders = new Set<Rule>();
  const isTaken = (path: string, client: Client): boolean => {
    if (predict(alone, base, path, client).rules.length === 0) return true;
    const { status, rules, isSituational } = predict(htaccess, base, path, client);
    const [first] = rules.filter(({ substitution, stop, status }) => substitution !== "-" || stop || status);
    if (!first || rules.includes(rule) || status === "unknown" || isSituational) return false;
    hiders.add(first);
    return first.place.line < rule.place.line;
  };
  const isHidden = paths.every((path) => limited(() => clients.every((client) => isTaken(path, client))));
  return isHidden ? [...hiders].sort((a, b) => a.place.line - b.place.line) : [];
}

/**
 * Tries each of `suspects` with paths and headers that are as varied as its patterns allow.
 * @param known paths to try as well
 */
export function findHiddenRules(
  htaccess: Htaccess,
  suspects: Rule[],
  { base, clients, known }: { base: URL; clients: Client[]; known: string[] },
): Diagnostic[] {
  return suspects.flatMap((rule) => {
    const hiders = hidersOf(rule, htaccess, base, clients, known);
    const [first] = hiders;
    if (!first) return [];
    const lines = hiders.map(({ place }) => place.line).join(", ");
    const earlier = hiders.length === 1 ? `the rule on line ${lines} takes` : `the rules on lines ${lines} take`;
    const hint = first.conditions.at(-1)?.or
      ? `the last condition of the rule on line ${first.place.line} has [OR], so that rule applies even if none holds`
      : "move it above, narrow the earlier rule, or remove it";
    return error("redirect-hidden", `this rule is hidden: ${earlier} every request first`, { ...rule.place, hint });
  });
}
