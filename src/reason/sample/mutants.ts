import { ASSERTIONS } from "../../instance/assertions.js";
import type { Fault } from "../../instance/fault.js";
import { isObject, type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { childrenOf } from "../../schema/query/in-place.js";
import { schemasOfItem } from "../../schema/query/members.js";
import { type Formula, kindOf, TRUE } from "../logic/formula.js";
import { type Key, keysIn, memberAt, withMember } from "../members.js";
import type { Random } from "../random.js";
import type { Reasoner } from "../reasoner.js";

const STEPS_OF_A_FAULT = 10_000;
const STRAY_KEY = "unexpected";
/** Their faults lie in a member, which is mutated in its own turn. */
const PASSES_ON = ["$ref", "allOf", "properties", "items", "prefixItems"];

/** Gives the whole record with one value changed, if that can be done. */
type Attempt = () => Json | undefined;

function* attemptsAt(
  reasoner: Reasoner,
  nodes: SchemaNode[],
  value: Json,
  put: (value: Json) => Json,
): Generator<Attempt> {
  const { logic, translator } = reasoner;
  const parts = reasoner.conjunctsFitting(nodes, value);
  const rules = parts.flatMap((part) =>
    [...part.keywords.keys()]
      .filter((name) => !PASSES_ON.includes(name) || typeof part.data(name) === "string")
      .map((name) => ({ name, formula: translator.keyword(part, name) ?? TRUE }))
      .filter(({ formula }) => formula !== TRUE),
  );
  const within = parts.flatMap((part) =>
    PASSES_ON.slice(2).flatMap((name) => (part.has(name) ? (translator.keyword(part, name) as Formula) : [])),
  );
  for (const broken of rules.filter(({ name }) => name !== "required")) {
    const kept = rules
      .filter((it) => it.formula !== broken.formula && (ASSERTIONS.has(it.name) || it.name === "pattern"))
      .map((it) => it.formula);
    const others = rules.filter((it) => it.formula !== broken.formula).map((it) => it.formula);
    // A value of the same kind is the more telling mistake.
    for (const wishes of [[logic.kind(kindOf(value)), ...others, ...within], kept, []]) {
      yield () => {
        const answer = reasoner.solve([broken.formula.not, ...wishes], STEPS_OF_A_FAULT);
        return answer.is === "found" ? put(answer.value) : undefined;
      };
    }
  }
  if (isObject(value)) {
    for (const key of new Set(parts.flatMap((part) => stringsOf(part.data("required")))))
      yield () => put(withMember(value, key, undefined));
    if (childrenOf(parts, "additionalProperties", "unevaluatedProperties").length > 0)
      yield () => put(withMember(value, STRAY_KEY, true));
  }
  for (const key of keysIn(value).slice(0, 100)) {
    const inner = typeof key === "string" ? reasoner.schemasOfMember(parts, key) : schemasOfItem(parts, key);
    yield* attemptsAt(reasoner, inner, memberAt(value, key), (it) => put(withMember(value, key as Key, it)));
  }
}

/** Several schemas may state the same rule, which is still one mistake. */
function isOneMistake(faults: ReadonlySet<Fault>): boolean {
  const kinds = new Set([...faults].map(({ at, keyword, names }) => `${at.pointer} ${keyword} ${names ?? ""}`));
  return (
    kinds.size === 1 && [...faults].every(({ keyword, names = [] }) => keyword !== "required" || names.length === 1)
  );
}

/** Changed copies of a valid record that have exactly one fault each, in random order. */
export function* mutants(
  reasoner: Reasoner,
  root: SchemaNode,
  record: Json,
  random: Random,
): Generator<{ record: Json; faults: ReadonlySet<Fault> }> {
  const anyInvalid: Attempt = () => {
    const answer = reasoner.solve([reasoner.formulaOf(root).not]);
    return answer.is === "found" ? answer.value : undefined;
  };
  for (const attempt of [...random.shuffled(attemptsAt(reasoner, [root], record, (it) => it)), anyInvalid]) {
    const changed = attempt();
    if (changed === undefined) continue;
    const faults = reasoner.faultsOf(root, changed);
    if (isOneMistake(faults)) yield { record: changed, faults };
  }
}
