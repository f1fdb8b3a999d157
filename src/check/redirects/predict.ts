import { escapeBytes, toBytes, unescapeBytes } from "./bytes.js";
import type { Htaccess, Rule, Test } from "./htaccess.js";
import { type Client, Unknowable, Variables } from "./variables.js";

export interface Prediction {
  /** "none" where no rule answers, so that the server looks for a file. */
  status: number | "none" | "unknown";
  location?: string;
  /** The rules that applied, in turn. With "unknown", the last is the one that cannot be evaluated. */
  rules: Rule[];
  /** Whether it rests on more than the path, the Accept header and the user agent. */
  isSituational: boolean;
}

type Answer = Pick<Prediction, "status" | "location">;

const ABSOLUTE = /^(?:(?:https?|ftp|ldap|wss?):\/\/|mailto:|news:)/i;
/** Apache's `LimitInternalRecursion`. */
const MAX_ROUNDS = 10;

/** The captures, or null where the test fails. */
export function runTest({ pattern, negated }: Test, text: string): string[] | null {
  if (!pattern) throw new Unknowable();
  const match = pattern.regex.exec(text);
  if (negated) return match ? null : [];
  return match;
}

export function isRedirect(status: number | string | undefined): boolean {
  return typeof status === "number" && status >= 300 && status < 400;
}

/** One request on its way through the rules, as mod_rewrite takes it in a folder that holds only the .htaccess. */
class Journey {
  readonly rules: Rule[] = [];
  readonly variables: Variables;
  /** The rule in hand. */
  rule?: Rule;
  private readonly folder: string;
  /** Relative to the folder, absolute on the server, or a URL. */
  private target = "";
  /** Apache holds all but the first segment apart, and appends it again for each rule, even after a substitution. */
  private pathInfo = "";
  private substituted?: Rule;

  constructor(
    private readonly htaccess: Htaccess,
    private readonly base: URL,
    path: string,
    client: Client,
  ) {
    this.folder = unescapeBytes(toBytes(base.pathname));
    this.variables = new Variables(base, client, this.folder + path);
  }

  answer(): Answer {
    const { variables, folder, htaccess } = this;
    for (let round = 0; round <= MAX_ROUNDS; round++) {
      const [, first = "", rest = ""] = /^([^/]*)(.*)$/s.exec(variables.uri.slice(folder.length)) ?? [];
      [this.target, this.pathInfo, this.substituted] = [first, rest, undefined];
      for (const envRule of htaccess.envRules) variables.applyEnvRule(envRule);
      const last = this.runRules();
      if (last?.status !== undefined && !isRedirect(last.status)) return { status: last.status };
      if (this.substituted && ABSOLUTE.test(this.target)) return this.redirect(this.substituted);
      if (!this.substituted || this.target === first || last?.stop === "end") return { status: "none" };
      const uri = this.target.startsWith("/") ? this.target : (htaccess.rewriteBase ?? folder) + this.target;
      variables.restartAt(unescapeBytes(uri).replace(/\/{2,}/g, "/"));
      // Other files decide what becomes of a path outside the folder.
      if (!variables.uri.startsWith(folder) || /\/\.\.?(\/|$)/.test(uri)) throw new Unknowable();
    }
    return { status: 500 };
  }

  /** Gives the rule that ends the round, if one does. */
  private runRules(): Rule | undefined {
    const { rules } = this.htaccess;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as Rule;
      if (!this.apply(rule)) {
        while (rules[index]?.chain) index++;
      } else if (rule.stop || (rule.status !== undefined && !isRedirect(rule.status))) return rule;
      else index += rule.skip ?? 0;
    }
    return undefined;
  }

  private apply(rule: Rule): boolean {
    this.rule = rule;
    const ofRule = runTest(rule, this.target + this.pathInfo);
    const ofCondition = ofRule && this.checkConditions(rule, ofRule);
    if (!ofRule || !ofCondition) return false;
    if (!rule.isModelled) throw new Unknowable();
    const expand = (text: string): string => this.variables.expand(text, ofRule, ofCondition);
    const substitution = expand(rule.substitution);
    for (const [name = "", ...value] of rule.assignments.map((assignment) => expand(assignment).split(":"))) {
      this.variables.set(name, value.join(":"));
    }
    if (rule.substitution !== "-" && (rule.status === undefined || isRedirect(rule.status))) {
      this.substitute(rule, substitution);
    }
    this.rules.push(rule);
    return true;
  }

  private checkConditions({ conditions }: Rule, ofRule: string[]): string[] | null {
    let captures: string[] = [];
    let isSettled = false;
    for (const condition of conditions) {
      if (!isSettled) {
        const match = runTest(condition, this.variables.expand(condition.input, ofRule, captures));
        if (!match && !condition.or) return null;
        if (match && condition.captures && !condition.negated) captures = match;
        isSettled = match !== null;
      }
      isSettled &&= condition.or;
    }
    return captures;
  }

  private substitute(rule: Rule, substitution: string): void {
    const { variables, base, htaccess } = this;
    const [, path = "", query] = /^([^?]*)(?:\?(.*))?$/s.exec(substitution) ?? [];
    const kept = rule.query === "discard" || (query !== undefined && rule.query !== "append") ? "" : variables.query;
    variables.query = [query, kept].filter(Boolean).join("&").replace(/&$/, "");
    if (rule.discardPathInfo) this.pathInfo = "";
    // Apache keeps the status of a redirect that a later rule turns back into a path, and sends it with a page.
    if (rule.status === undefined && ABSOLUTE.test(this.target) && !ABSOLUTE.test(path)) throw new Unknowable();
    this.substituted = rule;
    this.target = path;
    if (rule.status === undefined) {
      if (path.startsWith(`${base.origin}/`)) this.target = path.slice(base.origin.length);
    } else if (path.startsWith("/")) this.target = base.origin + path;
    else if (!ABSOLUTE.test(path)) {
      // Without RewriteBase, Apache puts the folder's path on its own disk into the address.
      if (htaccess.rewriteBase === undefined) throw new Unknowable();
      this.target = base.origin + htaccess.rewriteBase + path;
    }
  }

  private redirect({ status = 302, noEscape }: Rule): Answer {
    const encode = noEscape ? (text: string): string => text : escapeBytes;
    const [, origin = "", path = ""] = /^(\w+:(?:\/\/[^/]*)?)(.*)$/s.exec(this.target) ?? [];
    const { query } = this.variables;
    return { status, location: origin + encode(path) + (query === "" ? "" : `?${encode(query)}`) };
  }
}

/**
 * What Apache answers to a GET.
 * @param base the address of the file's folder
 * @param path under that folder, as bytes that are not percent-encoded
 */
export function predict(htaccess: Htaccess, base: URL, path: string, client: Client): Prediction {
  const journey = new Journey(htaccess, base, path, client);
  const { rules, variables } = journey;
  let answer: Answer;
  try {
    answer = htaccess.isEngineOn ? journey.answer() : { status: "none" };
  } catch (thrown) {
    if (!(thrown instanceof Unknowable)) throw thrown;
    answer = { status: "unknown" };
    if (journey.rule && !rules.includes(journey.rule)) rules.push(journey.rule);
  }
  return { ...answer, rules, isSituational: variables.isSituational };
}
