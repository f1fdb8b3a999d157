import { diagnosticsOf } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { SchemaChecker } from "../../../instance/schema-checker.js";
import { joinPointer } from "../../../json/pointer.js";
import { stringifyJson } from "../../../json/stringify.js";
import { mendRecord } from "../../../records/mend/mend.js";
import { SpellingChecker } from "../../../records/misspelt-keys.js";
import { withDeclared } from "../../../records/with-declared.js";
import type { SchemaNode } from "../../../schema/node.js";
import { isWithin } from "../../renderers/values.js";
import { createRequire } from "../packages.js";
import { causeOf, readDocument, readRecord } from "../record.js";
import { chooseProfiles } from "./choose-profiles.js";
import type { Answer, Question, Remark } from "./messages.js";
import type { Profile, Profiles } from "./profiles.js";
import { remarksOf } from "./schema-remarks.js";

export const checker = new SchemaChecker(createRequire());
const adviser = new SchemaChecker(createRequire(), { formats: true });

const isFault = ({ isAdvice }: Remark): boolean => !isAdvice;

function remarksBy(schema: SchemaNode, { value }: ParsedDocument): Remark[] {
  const advice = adviser.mistakes(schema, value).filter(({ keyword }) => keyword === "format");
  return [...checker.mistakes(schema, value), ...advice].flatMap(remarksOf);
}

function misspeltKeys(schemas: SchemaNode[], { value }: ParsedDocument): Remark[] {
  return new SpellingChecker(schemas, checker).find(value).map(({ pointer, meant }) => {
    const message = `The profile does not know this property. Did you mean "${meant}"?`;
    return { by: "schema", pointer, message, isAdvice: true };
  });
}

/** What several profiles say is told once, by the first. */
function distinct(remarks: Remark[]): Remark[] {
  const keys = remarks.map((it) => JSON.stringify({ ...it, profile: undefined }));
  return remarks.filter((_, index) => keys.indexOf(keys[index] as string) === index);
}

/** By the engine of `validate --fix`. */
function mended(schemas: SchemaNode[], { text, setting }: Question): Answer["mended"] {
  try {
    const options = { context: setting.prefixes, conformsToPath: setting.conformsToPath };
    const { value, repairs } = mendRecord(schemas, readRecord(text), checker, options);
    return repairs.length > 0 ? { text: stringifyJson(value), repairs } : undefined;
  } catch (thrown) {
    // Past a limit there is nothing to offer, and the verdict stands. This rethrows any other failure.
    return void diagnosticsOf(thrown);
  }
}

/** Of the ways to write the URIs, the one that the schema likes best. */
function declaring(schema: SchemaNode, { text, setting }: Question, uris: string[]): Answer["declaring"] {
  const copies = uris.length > 0 ? [...withDeclared(readRecord(text), setting.conformsToPath, uris)] : [];
  const [best] = copies
    .map((copy) => ({ copy, mistakes: checker.mistakes(schema, copy).length }))
    .sort((a, b) => a.mistakes - b.mistakes);
  return best && { text: stringifyJson(best.copy), uris };
}

/** The verdict of `validate --shacl`, and what can be done about it. */
export async function checkRecord(question: Question, known: Profiles): Promise<Answer> {
  const { setting, text, isThorough, wantsTurtle } = question;
  const { own } = known;
  const record = readDocument(text);
  const choice = chooseProfiles(record.value, known, setting.conformsToPath, checker);
  const { profiles, refusal, isNamed } = choice;
  const from = (profile: Profile, remarks: Remark[]): Remark[] =>
    profile === own ? remarks : remarks.map((it) => ({ ...it, profile: profile.checks.name }));
  const schemas: SchemaNode[] = [];
  for (const profile of profiles) schemas.push(await profile.schema());
  const remarks = profiles.flatMap((profile, index) => from(profile, remarksBy(schemas[index] as SchemaNode, record)));
  const fits = schemas.every((schema) => checker.accepts(schema, record.value));
  const uris = joinPointer("", ...setting.conformsToPath);
  if (refusal && !remarks.some((it) => isFault(it) && isWithin(it.pointer, uris))) remarks.push(refusal);

  const withShapes = profiles.filter(({ checks }) => checks.hasShapes);
  const answer: Omit<Answer, "remarks"> = {
    isValid: fits && !refusal,
    basis: { profiles: profiles.map(({ checks }) => checks.name), hasShapes: withShapes.length > 0, isNamed },
    mended: !fits && isThorough ? mended(schemas, question) : undefined,
    declaring: declaring(await own.schema(), question, choice.lacking),
  };
  try {
    // While the schema fails a new record, the shapes cannot change its verdict.
    for (const profile of answer.isValid || isThorough ? withShapes : []) {
      const said = await (await profile.shapes()).check(record);
      remarks.push(...from(profile, said.remarks));
      answer.isValid &&= said.isValid;
      answer.unchecked ??= said.unchecked;
      answer.isUnseen = answer.isUnseen !== false && !!said.isUnseen;
    }
    if (wantsTurtle) answer.turtle = await (await (profiles[0] ?? own).shapes()).turtleOf(record);
  } catch (thrown) {
    Object.assign(answer, { isValid: false, unchecked: causeOf(thrown) });
  }
  return {
    ...answer,
    isValid: answer.isValid && !answer.isUnseen,
    remarks: distinct([...remarks, ...choice.advice, ...misspeltKeys(schemas, record)]),
  };
}
