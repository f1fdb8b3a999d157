import { type Diagnostic, info, throwOnErrors, warning } from "../../diagnostics/diagnostic.js";
import type { TextDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { DirectiveReader } from "./directive-reader.js";
import { type Directive, readDirectives, wordsOf } from "./directives.js";
import type { Condition, EnvRule, Htaccess } from "./htaccess.js";
import { readCondition, readRule } from "./read-rewrite.js";
import { variablesIn } from "./variables.js";

const MODELLED = ["RewriteEngine", "RewriteBase", "RewriteCond", "RewriteRule", "SetEnvIf", "SetEnvIfNoCase"];
const ABOUT_CONTENT = /^(add(type|charset|defaultcharset|encoding|language)|forcetype|header|expires\w+|fileetag)$/;
const USUAL_OPTIONS = /^(\+?(followsymlinks|symlinksifownermatch)|-multiviews|[+-]?indexes)$/i;

function readEnvRule(reader: DirectiveReader): EnvRule | undefined {
  const { name, rest } = reader.directive;
  const words = [...(/^browser/i.test(name) ? ["User-Agent"] : []), ...wordsOf(rest)];
  const [attribute = "", text = "", ...assignments] = words;
  if (assignments.length === 0) {
    reader.invalid(`${name} needs what to test, a pattern and a variable to set`);
    return undefined;
  }
  const rule: EnvRule = { attribute: attribute.toLowerCase(), assignments };
  if (/[^\w-]|^(remote_|server_addr|request_protocol)/i.test(attribute)) reader.unmodelled(`a test of ${attribute}`);
  else rule.pattern = reader.pattern(text, /nocase$/i.test(name));
  return rule;
}

function reportOther(reader: DirectiveReader, noted: Set<string>, diagnostics: Diagnostic[]): void {
  const { name, rest, place } = reader.directive;
  const key = name.toLowerCase();
  if (key === "options" && wordsOf(rest).every((option) => USUAL_OPTIONS.test(option))) return;
  if (ABOUT_CONTENT.test(key) && !/\slocation\s/i.test(rest)) {
    const message = `${name} is not modelled; it changes no redirect`;
    if (!noted.has(key)) diagnostics.push(info("directive-unmodelled", message, place));
    noted.add(key);
  } else if (key === "setenv") {
    reader.unmodelled(name, "Apache runs it after the rules, which do not see its value", "use SetEnvIf");
  } else {
    const what = name.startsWith("<") ? `the section ${name}>` : name;
    reader.unmodelled(what, "the predictions leave it out", didYouMean(nearest(name, MODELLED)));
  }
}

function unsetVariables({ envRules, rules }: Htaccess, directives: Directive[]): Diagnostic[] {
  const names = [...envRules, ...rules].flatMap(({ assignments }) =>
    assignments.map((it) => it.replace(/[=:].*/s, "")),
  );
  const isSet = (name: string): boolean => names.some((other) => other.toLowerCase() === name.toLowerCase());
  return directives
    .filter(({ name }) => /^rewrite/i.test(name))
    .flatMap(({ rest, place }) =>
      variablesIn(rest)
        .flatMap((variable) => /^env:(?!redirect_)(.*)/i.exec(variable)?.[1] ?? [])
        .filter((name) => !isSet(name))
        .map((name) => {
          const message = `no SetEnvIf in this file sets ${name}, so %{ENV:${name}} is empty`;
          return warning("redirect-variable-unset", message, { ...place, hint: didYouMean(nearest(name, names)) });
        }),
    );
}

/** Adds warnings to `diagnostics`. Throws, with every such fault, where Apache would refuse the file. */
export function readHtaccess(document: TextDocument, diagnostics: Diagnostic[]): Htaccess {
  const htaccess: Htaccess = { isEngineOn: true, envRules: [], rules: [] };
  const directives = readDirectives(document, diagnostics);
  const noted = new Set<string>();
  let conditions: Condition[] = [];
  let engine: Directive | undefined;
  for (const directive of directives) {
    const reader = new DirectiveReader(directive, diagnostics);
    const name = directive.name.toLowerCase();
    const [first = ""] = wordsOf(directive.rest);
    if (name === "rewriteengine") {
      if (!/^(on|off)$/i.test(first)) reader.invalid("RewriteEngine takes On or Off");
      htaccess.isEngineOn = first.toLowerCase() === "on";
      engine = directive;
    } else if (name === "rewritebase") {
      if (!first.startsWith("/")) reader.invalid('RewriteBase takes a path that starts with "/"');
      htaccess.rewriteBase = first.replace(/\/?$/, "/");
    } else if (name === "rewritecond") {
      const condition = readCondition(reader);
      if (condition) conditions.push(condition);
    } else if (name === "rewriterule") {
      const rule = readRule(reader, conditions);
      if (rule) htaccess.rules.push(rule);
      conditions = [];
    } else if (/^(setenvif|browsermatch)(nocase)?$/.test(name)) {
      const envRule = readEnvRule(reader);
      if (envRule) htaccess.envRules.push(envRule);
    } else reportOther(reader, noted, diagnostics);
  }
  throwOnErrors(diagnostics);

  const [firstRule] = htaccess.rules;
  const inactive = (message: string, place: Partial<Directive["place"]> | undefined): number =>
    diagnostics.push(warning("redirect-inactive", message, place));
  if (!firstRule) inactive("the file has no RewriteRule", { file: document.file });
  else if (!htaccess.isEngineOn) inactive("the rewrite engine is off, so no rule applies", engine?.place);
  else if (!engine)
    inactive('without "RewriteEngine On", the rules apply only if a folder above has it', firstRule.place);
  if (conditions.length > 0) {
    inactive(
      "no RewriteRule follows this condition",
      directives.findLast(({ name }) => /^rewritecond$/i.test(name))?.place,
    );
  }
  diagnostics.push(...unsetVariables(htaccess, directives));
  return htaccess;
}
