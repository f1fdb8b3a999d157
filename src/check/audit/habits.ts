/** A habit is a convention that a register may or may not have. Straying from it matters only where it has. */
import type { Code } from "../../diagnostics/codes.js";
import { hasSchema } from "../../register/block.js";
import { declaredUris } from "../../register/conformance.js";
import { ownContextOf } from "../../register/context.js";
import { checkProfile } from "./checks/composition.js";
import { isExample } from "./checks/examples.js";
import { absentRecommended } from "./checks/metadata.js";
import { choosesHttps } from "./checks/schema-org.js";
import { typesIn } from "./checks/type-arrays.js";
import type { Subject } from "./subject.js";
import type { Survey } from "./survey.js";
import type { Vocabulary } from "./vocabulary/vocabulary.js";

/** What becomes of each rule that the register does not follow, unless `kit.rules` asks for it. */
export type IdleRules = Map<Code, "info" | "off">;

/** Whether two thirds keep to a habit. One is left out of the count, so that the first slip of a small register shows. */
const fewStray = (keeps: boolean[]): boolean => 3 * keeps.filter(Boolean).length >= 2 * (keeps.length - 1);
const mostKeep = (keeps: boolean[]): boolean => keeps.includes(true) && fewStray(keeps);

/** Whether a URI that the register's schemas require stands anywhere without a last slash. */
function hasBareUris(subjects: Subject[], { conformanceUris }: Survey): boolean {
  const declared = ({ register, samples }: Subject) =>
    samples.flatMap((it) => declaredUris(register, it.document.value));
  return (
    [...conformanceUris.keys()].some((uri) => !uri.endsWith("/")) ||
    subjects.some((it) => declared(it).some(({ value }) => conformanceUris.has(`${value}/`)))
  );
}

export async function idleRulesOf(subjects: Subject[], survey: Survey, vocabulary: Vocabulary): Promise<IdleRules> {
  const described = subjects.filter(({ block, isLibrary }) => hasSchema(block) && !isLibrary);
  const examples = described.map(({ listing }) => listing.examples.filter(isExample));
  const named = examples.filter((all) => all.some(({ file }) => /^example.*(Minimal|Complete)\.json$/.test(file)));
  // Nobody names examples so by chance, and so a quarter is enough.
  const namesExamples = named.length > 0 && 4 * named.length >= examples.filter(({ length }) => length > 0).length;
  const listsTypes = mostKeep(subjects.flatMap(typesIn).map(({ isArray }) => isArray));
  // These two are the signs of CDIF's authoring guide. Without one, a register keeps to its other habits by chance.
  const followsGuide = namesExamples || listsTypes;
  const profiles = described.filter(({ block, isLinked }) => block.isProfile && isLinked);
  const parts = described.filter(({ block }) => !block.isProfile);
  const contexts = await Promise.all(parts.map(({ register, block }) => ownContextOf(register, block)));
  const follows: [Code, boolean, "off"?][] = [
    ["minimal-example-missing", namesExamples],
    ["complete-example-missing", namesExamples],
    ["examples-missing", followsGuide && mostKeep(examples.map(({ length }) => length > 0))],
    ["description-missing", followsGuide && mostKeep(subjects.map((it) => it.block.files.includes("description.md")))],
    ["metadata-recommended", followsGuide && mostKeep(subjects.map((it) => absentRecommended(it.block).length === 0))],
    ["profile-inline-property", followsGuide && fewStray(profiles.map((it) => [...checkProfile(it)].length === 0))],
    ["patch-replaces", followsGuide || subjects[0]?.register.settings.merge === "override"],
    ["context-missing", mostKeep(contexts.map((it) => it.contexts.length > 0))],
    // Where these are not followed they would be wrong advice, and so are no notes either.
    ["type-not-array", listsTypes, "off"],
    ["schema-org-namespace", !choosesHttps(vocabulary), "off"],
    ["conformance-trailing-slash", hasBareUris(subjects, survey), "off"],
  ];
  return new Map(follows.filter(([, isFollowed]) => !isFollowed).map(([code, , idle]) => [code, idle ?? "info"]));
}
