import type { Code } from "../../diagnostics/codes.js";
import { type Diagnostic, diagnosticsOf, distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { SecondThread } from "../../emit/second-thread/second-thread.js";
import { type Block, hasSchema, type LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { checkPatches, checkProfile } from "./checks/composition.js";
import { checkConformanceUris } from "./checks/conformance.js";
import { checkContext } from "./checks/context.js";
import { checkExampleCoverage, checkListing } from "./checks/examples.js";
import { checkFiles, checkLeftovers } from "./checks/files.js";
import { checkFreshness } from "./checks/freshness.js";
import { checkKeywords } from "./checks/keywords.js";
import { checkYamlFiles } from "./checks/lenient-yaml.js";
import { checkMetaSchema } from "./checks/meta-schema.js";
import { checkMetadata } from "./checks/metadata.js";
import { checkPrefixes } from "./checks/prefixes.js";
import { checkDefinitions, checkReferences } from "./checks/references.js";
import { checkSatisfiable } from "./checks/satisfiable.js";
import { checkSchemaOrg } from "./checks/schema-org.js";
import { checkShapeCoverage, checkShapeFiles } from "./checks/shapes.js";
import { checkSolvable } from "./checks/solvable.js";
import { checkTypeArrays } from "./checks/type-arrays.js";
import { checkLink, checkValidity } from "./checks/validity.js";
import { faultsOf } from "./faults-of.js";
import { idleRulesOf } from "./habits.js";
import type { BlockCoverage } from "./result.js";
import { type AuditFinding, worstFirst } from "./rules.js";
import { Severities } from "./severities.js";
import { findSlips } from "./slips/find-slips.js";
import { openSubject, type Subject } from "./subject.js";
import { Survey } from "./survey.js";
import { readVocabulary } from "./vocabulary/read-vocabulary.js";

export interface Findings {
  /** The worst first. Each has the `block` whose file it concerns, unless it is about the whole register. */
  found: AuditFinding[];
  coverage: Map<Block, BlockCoverage>;
}

type Check = (subject: Subject) => Iterable<AuditFinding> | Promise<AuditFinding[]>;

const CHECKS: Check[] = [
  checkLink,
  checkFiles,
  checkMetadata,
  checkMetaSchema,
  checkKeywords,
  checkReferences,
  checkDefinitions,
  checkYamlFiles,
  checkSatisfiable,
  checkPatches,
  checkProfile,
  checkTypeArrays,
  checkContext,
  checkPrefixes,
  checkConformanceUris,
  checkListing,
  checkValidity,
  checkShapeFiles,
];

interface BlockFindings {
  found: AuditFinding[];
  coverage: BlockCoverage;
  /** Set if its schema is fit to generate files from. */
  linked?: LinkedBlock;
}

/** A check that gives up on its input says why, and the others go on. */
async function auditBlock(subject: Subject): Promise<BlockFindings> {
  const { register, block } = subject;
  const found: AuditFinding[][] = [];
  const attempt = async <T>(work: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await work();
    } catch (thrown) {
      found.push(faultsOf(thrown, register, block));
      return undefined;
    }
  };
  for (const check of CHECKS) await attempt(async () => found.push([...(await check(subject))]));
  await attempt(async () => found.push(await checkSolvable(subject, found.flat())));
  const examples = await attempt(() => checkExampleCoverage(subject));
  const shapes = await attempt(() => checkShapeCoverage(subject));
  const { schema } = subject.link;
  return {
    found: [...found, examples?.found ?? [], shapes?.found ?? []].flat(),
    coverage: { examples: examples?.coverage ?? null, shapes: shapes?.coverage ?? null },
    linked: schema && subject.isLinked ? { block, schema } : undefined,
  };
}

/** Several blocks can come upon one of these, each from its own side and with its own words. */
const ONCE_A_PLACE: Code[] = ["patch-replaces", "unsatisfiable"];

function withoutRepeats(found: AuditFinding[]): AuditFinding[] {
  const seen = new Set<string>();
  return distinct(found).filter(({ code, file, line, column }) => {
    const key = [code, file, line, column].join();
    return !ONCE_A_PLACE.includes(code) || (!seen.has(key) && seen.add(key));
  });
}

/** Folders that cannot be listed, and so may hide blocks. */
function unlistedFolders(register: Register): Diagnostic[] {
  try {
    register.select();
    return [];
  } catch (thrown) {
    return diagnosticsOf(thrown);
  }
}

/** Runs every rule over these blocks. Throws only for a setting that cannot be used. */
export async function auditRegister(
  register: Register,
  blocks: readonly Block[],
  secondThread?: SecondThread,
): Promise<Findings> {
  const survey = await Survey.of(register);
  // Slips and habits show only against the whole register, so every block is read, whichever are audited.
  const opened = new Map<Block, Subject | Diagnostic[]>();
  for (const block of new Set([...register.blocks, ...blocks]))
    opened.set(block, await openSubject(register, survey, block).catch((thrown) => faultsOf(thrown, register, block)));
  const subjects = [...opened.values()].filter((it): it is Subject => !Array.isArray(it));
  const vocabulary = await readVocabulary(subjects);
  if (subjects.length < opened.size) vocabulary.isComplete = false;
  const severities = new Severities(register, await idleRulesOf(subjects, survey, vocabulary));
  throwOnErrors(severities.faults.filter(({ file }) => file === register.config?.file));
  const audited = new Map(blocks.map((block) => [block.path, block]));
  const homeOf = ({ file }: Diagnostic): Block | undefined =>
    file === undefined ? undefined : register.blockAt(register.store.pathNamed(file));

  const found: AuditFinding[][] = [];
  const coverage = new Map<Block, BlockCoverage>();
  const linked: LinkedBlock[] = [];
  for (const block of blocks) {
    const subject = opened.get(block) ?? [];
    const result: BlockFindings = Array.isArray(subject)
      ? { found: subject, coverage: { examples: null, shapes: null } }
      : await auditBlock(subject);
    coverage.set(block, result.coverage);
    // A fault belongs to the block that can mend it, if that one is being audited too.
    found.push(result.found.map((it) => ({ ...it, block: (audited.get(homeOf(it)?.path ?? "") ?? block).path })));
    if (result.linked) linked.push(result.linked);
  }
  const slips = [...(await findSlips(subjects, vocabulary)), ...checkSchemaOrg(vocabulary)];
  found.push(slips.filter(({ block = "" }) => audited.has(block)));
  const isWhole = linked.length === register.blocks.filter(hasSchema).length;
  found.push(await checkFreshness(register, linked, isWhole, secondThread));
  const general = [...checkLeftovers(register, survey), ...severities.faults, ...unlistedFolders(register)].map(
    (it) => ({
      ...it,
      block: homeOf(it)?.path,
    }),
  );
  const isFiltered = blocks.length < register.blocks.length;
  found.push(general.filter((it) => (it.block ? audited.has(it.block) : !isFiltered || it.code !== "leftover-file")));

  const all = withoutRepeats([...found.flat(), ...register.warnings]);
  return {
    found: all.flatMap((it) => severities.apply(it, audited.get(it.block ?? "")) ?? []).sort(worstFirst),
    coverage,
  };
}
