import { describeSchema } from "../../model/describe/describe.js";
import type { Value } from "../../model/describe/description.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import type { MergeMode } from "../../schema/merge/merger.js";

/** What a table or a tree is about. */
export interface Subject {
  name: string;
  root: Value;
  /** The `$defs` of a type library, which its root does not lead to. */
  library: ReadonlyMap<string, Value>;
  /** The same, as releases up to 0.2 described it. */
  formerly(): Subject;
}

export function saysNothing({ options }: Value): boolean {
  return options.every(
    ({ kind, properties, otherProperties }) =>
      kind === "any" || (kind === "object" && properties.length + otherProperties.length === 0),
  );
}

export function subjectOf(name: string, schema: LinkedSchema, merge: MergeMode, isTypeLibrary: boolean): Subject {
  const described = (asFormerly: boolean): Subject => {
    const { root, definitions } = describeSchema(schema, merge, { asFormerly });
    const library = isTypeLibrary || saysNothing(root) ? definitions : new Map();
    return { name, root, library, formerly: () => described(true) };
  };
  return described(false);
}
