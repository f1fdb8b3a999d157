import yaml from "js-yaml";
import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../diagnostics/limits.js";
import { placeAtOffset, type TextDocument } from "../diagnostics/place.js";
import { type Json, objectFrom } from "../json/value.js";
import { DuplicateKeys, MAX_LISTED } from "./duplicate-keys.js";
import { surveyYaml } from "./outline-yaml.js";
import { JSON_VALUES, KEY_MARK, WrittenScalar } from "./yaml-scalars.js";

function syntaxFault(source: TextDocument, { reason, mark }: yaml.YAMLException): Diagnostic {
  const secondDocument = /---(?<=\S[\r\n]+---)/.exec(source.text)?.index;
  const offset = Math.min(mark?.position ?? secondDocument ?? 0, source.text.trimEnd().length);
  const place = placeAtOffset(source, offset);
  if (reason.includes("maxDepth")) {
    return error("limit-exceeded", `values are nested more than ${LIMITS.nestingDepth} levels deep`, place);
  }
  if (reason.includes("maxTotalMergeKeys")) return tooManyAliases(source, offset);
  if (/^ *\t/.test(place.excerpt ?? "") || reason.startsWith("tab ")) {
    return error("syntax", "not valid YAML: a tab is used as indentation", { ...place, hint: "indent with spaces" });
  }
  // The parser stumbles only some lines after such a space, which it takes for a letter.
  const noBreak = /^ *(-|[^\s#]+:)?\u00a0/m.exec(source.text);
  if (noBreak && noBreak.index <= offset) {
    const at = placeAtOffset(source, noBreak.index + noBreak[0].length - 1);
    return error("syntax", "not valid YAML: a no-break space stands where a plain space is needed", at);
  }
  if (place.excerpt?.startsWith("```")) return error("syntax", "not valid YAML: this is a Markdown code fence", place);
  let hint: string | undefined;
  if (/^[\s-]*@|:\s+@/.test(place.excerpt ?? "")) hint = 'text that starts with "@" needs quotes';
  else if (/:\s.*:(\s|$)/.test(place.excerpt ?? "")) hint = 'text that holds ": " needs quotes';
  return error("syntax", `not valid YAML: ${reason}`, { ...place, hint });
}

function tooManyAliases(source: TextDocument, offset: number): Diagnostic {
  const message = `YAML aliases expand to more than ${LIMITS.aliasedValues} values`;
  return error("limit-exceeded", message, placeAtOffset(source, offset));
}

/** Turns what js-yaml built into a tree of JSON values, with a copy for each alias. */
function toJson(root: unknown, source: TextDocument): Json {
  const firstAlias = (): number => Math.max(0, source.text.search(/(?<=[\s,[])\*\w/));
  const refuse = (diagnostic: Diagnostic): never => {
    throw new BblocksError(diagnostic);
  };
  const seen = new Set<object>();
  const ancestors = new Set<object>();
  let aliased = 0;
  // An alias of a long string is cheap to hold, and costly to write out.
  let characters = 0;

  const convert = (node: unknown): Json => {
    if (node instanceof WrittenScalar) {
      if (node.value !== undefined) return node.value;
      const place = placeAtOffset(source, source.text.indexOf(node.text));
      return refuse(error("syntax", `${node.text} is not a number that JSON can hold`, place));
    }
    if (typeof node === "string") characters += node.length;
    if (characters > LIMITS.fileBytes) refuse(tooManyAliases(source, firstAlias()));
    if (typeof node !== "object" || node === null) return (node ?? null) as Json;
    if (ancestors.has(node)) {
      const place = placeAtOffset(source, firstAlias());
      refuse(error("syntax", "a YAML alias stands inside its own anchor", { ...place, hint: "recurse with $ref" }));
    }
    if (seen.has(node)) aliased += Object.keys(node).length + 1;
    if (aliased > LIMITS.aliasedValues) refuse(tooManyAliases(source, firstAlias()));
    if (ancestors.size >= LIMITS.nestingDepth) {
      const message = `YAML aliases nest values more than ${LIMITS.nestingDepth} levels deep`;
      refuse(error("limit-exceeded", message, placeAtOffset(source, firstAlias())));
    }
    seen.add(node);
    ancestors.add(node);
    const unmarked = (key: string): string => (key.startsWith(KEY_MARK) ? key.slice(KEY_MARK.length) : key);
    const value = Array.isArray(node)
      ? node.map(convert)
      : objectFrom(Object.entries(node).map(([key, item]) => [unmarked(key), convert(item)]));
    ancestors.delete(node);
    return value;
  };
  return convert(root);
}

/**
 * js-yaml reads what PyYAML reads, such as a quoted string whose later lines are indented too little.
 * Of a duplicate key the last value is kept.
 */
export function parseYaml(source: TextDocument): { value: Json; duplicates: Diagnostic[] } {
  let mayHaveComplexKey = false;
  const listener = (event: string, state: yaml.State): void => {
    if (event === "open") return;
    const { result, kind, position } = state;
    if (typeof result === "string") {
      if (/^\d+$/.test(result)) state.result = new WrittenScalar(result, result);
    } else if (kind !== "scalar" && source.text[position] === ":") mayHaveComplexKey = true;
  };
  const load = (json: boolean): unknown => {
    const limits = { maxDepth: LIMITS.nestingDepth, maxTotalMergeKeys: LIMITS.aliasedValues };
    return yaml.load(source.text, { schema: JSON_VALUES, listener, json, ...limits });
  };
  try {
    let parsed: unknown;
    let hasDuplicates = false;
    try {
      parsed = load(false);
    } catch (thrown) {
      if ((thrown as yaml.YAMLException).reason !== "duplicated mapping key") throw thrown;
      hasDuplicates = true;
      parsed = load(true);
    }
    const value = toJson(parsed, source);
    if (!hasDuplicates && !mayHaveComplexKey && !/^[ \t-]*\? /m.test(source.text)) return { value, duplicates: [] };
    const { duplicates, complexKeys } = surveyYaml(source.text);
    if (complexKeys.length > 0) {
      const complex = (offset: number): Diagnostic =>
        error("syntax", "a key must be text, not a list or a map", placeAtOffset(source, offset));
      throw new BblocksError(complexKeys.slice(0, MAX_LISTED).map(complex));
    }
    const found = new DuplicateKeys(source);
    for (const { key, offset, firstOffset, isSame } of duplicates) found.add(key, offset, firstOffset, isSame);
    return { value, duplicates: found.diagnostics };
  } catch (thrown) {
    throw thrown instanceof yaml.YAMLException ? new BblocksError(syntaxFault(source, thrown)) : thrown;
  }
}
