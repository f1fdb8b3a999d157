// The entries of a type library, which other registers refer to one by one.

import type { Comparer } from "../../reason/compare/comparer.js";
import { quoted } from "../../reason/compare/edit.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { constraintsOf } from "../../schema/same-schema.js";
import type { Evidence } from "./causes.js";
import type { DiffChange, SchemaDiff } from "./result.js";
import { changeOf, type Entry, lineOn, type Side } from "./side.js";
import { worstOf } from "./verdicts.js";

/** Whether a schema is there for its `$defs`: it is marked so, or it has nothing else. */
export function isLibrary({ block }: Entry, { root, definitions }: LinkedSchema): boolean {
  const saysNothing = (node: SchemaNode): boolean =>
    node.always !== false && constraintsOf(node).every((it) => /^(type|\$ref|allOf)$/.test(it));
  return definitions.size > 0 && (block?.metadata.isTypeLibrary === true || conjunctsOf([root]).every(saysNothing));
}

/** A witness here is a value of one entry, and no record of the block. So it stands with its change. */
export function diffDefinitions(
  sides: [Side, Side],
  [before, after]: [LinkedSchema, LinkedSchema],
  comparer: Comparer,
  evidence: Evidence,
): SchemaDiff {
  const { reasoner } = comparer;
  const added = new Map([...after.definitions].filter(([name]) => !before.definitions.has(name)));
  const results = [...before.definitions].map(([name, old]): SchemaDiff => {
    const now = after.definitions.get(name);
    if (!now) {
      const [heir, node] = [...added].find(([, it]) => reasoner.formulaOf(it) === reasoner.formulaOf(old)) ?? [];
      added.delete(heir ?? "");
      const change: DiffChange = {
        kind: "definition",
        message: `the definition ${quoted(name)} is ${heir ? `renamed to ${quoted(heir)}` : "gone"}`,
        effect: "stricter",
        ...(heir && { renamed: { from: name, to: heir } }),
        old: lineOn(sides[0], old.place()),
        new: lineOn(sides[1], (node ?? after.root).place()),
      };
      evidence.add(change, { breaks: true });
      return { verdict: "breaking", changes: [change] };
    }
    const { verdict, stuck, witness, edits, blamed } = comparer.compare(old, now);
    const changes = edits.map((edit) => changeOf(sides, edit));
    const shown = { witness, breaks: true as const, witnessIs: `valid for the definition ${name} before and not now` };
    for (const [index, edit] of verdict === "breaking" ? edits.entries() : [])
      if (blamed.includes(edit)) evidence.add(changes[index] as DiffChange, shown);
    if (verdict === "breaking" && blamed.length === 0) {
      const places = { old: lineOn(sides[0], old.place()), new: lineOn(sides[1], now.place()) };
      changes.push({
        kind: "definition",
        message: `the definition ${quoted(name)} now refuses a value`,
        effect: "stricter",
        ...places,
      });
      evidence.add(changes.at(-1) as DiffChange, shown);
    }
    return { verdict, stuck, changes };
  });
  const news = [...added].map(
    ([name, node]): SchemaDiff => ({
      verdict: "compatible",
      changes: [
        {
          kind: "definition",
          message: `the definition ${quoted(name)} is new`,
          effect: "additive",
          new: lineOn(sides[1], node.place()),
        },
      ],
    }),
  );
  return worstOf([...results, ...news]);
}
