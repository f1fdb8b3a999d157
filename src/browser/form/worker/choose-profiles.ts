import type { SchemaChecker } from "../../../instance/schema-checker.js";
import { joinPointer, valueAt } from "../../../json/pointer.js";
import { isObject, type Json } from "../../../json/value.js";
import { declaredProfiles, demandsOn, isDeclared } from "../../../records/declared-profiles.js";
import { valuesAlong } from "../../../register/conformance.js";
import type { SchemaNode } from "../../../schema/node.js";
import { NEEDED } from "../../renderers/finding.js";
import type { Remark } from "./messages.js";
import type { Profile, Profiles } from "./profiles.js";

export interface Choice {
  /** What the record has to pass. The form's own profile comes first, if it is among them. */
  profiles: Profile[];
  /** No URI can tell the form's profile from the others, so the command has to be told it. */
  isNamed: boolean;
  /** The URIs of the form's profile that the record does not declare. */
  lacking: string[];
  /** Why the command finds no profile for the record. */
  refusal?: Remark;
  advice: Remark[];
}

/** At the first property on the way to the URIs that is missing, or else at the URIs. */
function undeclared(record: Json, path: readonly string[], message: string): Remark {
  const pointerTo = (length: number): string => joinPointer("", ...path.slice(0, length));
  const depth = path.findIndex((_, at) => valueAt(record, pointerTo(at + 1)) === undefined);
  const pointer = pointerTo(depth < 0 ? path.length : depth);
  if (depth < 0 || !isObject(valueAt(record, pointer))) return { by: "schema", pointer, message };
  return { by: "schema", pointer, message: NEEDED, needs: path.slice(depth, depth + 1) };
}

/** Goes by what a record declares, as `validate` does. One that declares nothing is told what the form's profile asks. */
export function chooseProfiles(
  record: Json,
  { own, all }: Profiles,
  path: readonly string[],
  checker: SchemaChecker,
): Choice {
  const accepts = (schema: SchemaNode, value: Json): boolean => checker.accepts(schema, value);
  const written = valuesAlong(record, path);
  const declared = new Set(written.map(({ value }) => value));
  const { profiles, tied, unchecked, incomplete } = declaredProfiles(record, declared, all, accepts);
  const demands = demandsOn(record, own, accepts);
  const lacking = demands.filter((it) => !isDeclared(it, declared)).map(({ uri }) => uri);
  const isNamed = demands.length === 0 || tied.includes(own);
  const others = profiles.filter((it) => it !== own && !tied.includes(it));
  const hasNone = !isNamed && (profiles.length === 0 || tied.length > 0);
  const reason =
    tied.length > 0
      ? `The profiles ${tied.map(({ checks }) => checks.name).join(", ")} all fit these URIs equally well.`
      : `This has to include ${lacking.join(" and ")}.`;
  const advice = written.flatMap(({ value, pointer }): Remark[] => {
    const why = incomplete.includes(value) ? "Its profile needs another URI too" : "No profile here has this URI";
    const isTold = all.length > 0 && (unchecked.includes(value) || (incomplete.includes(value) && !hasNone));
    return isTold ? [{ by: "schema", pointer, message: `${why}, so it is not checked.`, isAdvice: true }] : [];
  });
  return {
    profiles: isNamed || hasNone || profiles.includes(own) ? [own, ...others] : others,
    refusal: hasNone ? undeclared(record, path, reason) : undefined,
    ...{ isNamed, lacking, advice },
  };
}
