import { join } from "node:path";
import { type CheckExamplesOptions, type CheckedExamples, checkExamples } from "../../check/examples/check-examples.js";
import { layoutOnDisk } from "../../check/report/links.js";
import { reportHtml } from "../../check/report/report-html.js";
import { reportJson } from "../../check/report/report-json.js";
import { OutputChecker } from "../../check/transforms/check-output.js";
import { BblocksError, type Diagnostic, distinct, info, isError } from "../../diagnostics/diagnostic.js";
import { type Annotated, type AnnotatedBlock, planAnnotated } from "../../emit/annotated/plan.js";
import type { Texts } from "../../emit/annotated/schemas.js";
import type { Generated, GeneratedFile } from "../../emit/generator.js";
import { outputClashes } from "../../emit/output-clashes.js";
import { planBuild } from "../../emit/plan-build.js";
import {
  pipelinePathOf,
  REGISTER_JSON,
  REGISTER_JSONLD,
  REGISTER_TURTLE,
  REPORT_HTML,
  REPORT_JSON,
  TESTS,
} from "../../emit/published-layout.js";
import { baseUrlOf, planRegisterJson, registerJsonFile } from "../../emit/register-json/generate.js";
import { REGISTER_PREFIXES, registerTriples } from "../../emit/register-json/rdf.js";
import { valueAt } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import { writeJsonLd } from "../../rdf/write-jsonld.js";
import { writeTurtle } from "../../rdf/write-turtle.js";
import type { Block } from "../../register/block.js";
import { pluginsOf } from "../../register/plugins.js";
import { upliftStepsOf } from "../../register/programs.js";
import type { Register } from "../../register/register.js";
import { transformsOf } from "../../register/transforms.js";
import { type KeepGoingOptions, linkSound, planLinked, type Sound } from "../build/keep-going.js";
import { type BlockOutputs, outputsOf } from "./block-outputs.js";
import type { Run } from "./snippets.js";

export interface PlanOptions extends KeepGoingOptions, CheckExamplesOptions {
  /** Ends with a slash. */
  baseUrl?: string;
}

export interface Plan extends Sound {
  generated: Generated;
  checked: CheckedExamples;
}

/** A block is not sound either where its context, steps, transforms, OpenAPI document or ontology cannot be read. */
async function withoutUnreadable(
  register: Register,
  sound: Sound,
  annotated: Annotated,
  { keepGoing }: PlanOptions,
): Promise<Sound> {
  const [found, broken]: [Diagnostic[], Block[]] = [[], []];
  for (const [block, { diagnostics }] of annotated.blocks) {
    const [steps, transforms] = [await upliftStepsOf(register, block), await transformsOf(register, block)];
    const all = [...diagnostics, ...steps.diagnostics, ...transforms.diagnostics];
    if (all.some(isError)) broken.push(block);
    found.push(...all);
  }
  const [warnings, faults] = [
    distinct([...sound.warnings, ...found.filter((it) => !isError(it))]),
    found.filter(isError),
  ];
  if (broken.length > 0 && !keepGoing) throw new BblocksError([...register.warnings, ...warnings, ...faults]);
  return {
    linked: sound.linked.filter(({ block }) => !broken.includes(block)),
    warnings,
    faults: distinct([...sound.faults, ...faults]),
    skipped: [...sound.skipped, ...broken],
  };
}

function notRun(register: Register): Diagnostic[] {
  const { config } = register;
  const pushes = valueAt(config?.value, "/sparql/push") != null;
  const message = "nothing is uploaded to sparql.push; load build/bblocks.ttl there in a step of your own";
  return [
    ...pluginsOf(register, "transforms").diagnostics,
    ...(pushes ? [info("not-run", message, config?.place("/sparql/push"))] : []),
  ];
}

/** All that `postprocess` would write. Throws for a fault in the sources, unless it is to keep going. */
export async function planPostprocess(register: Register, options: PlanOptions): Promise<Plan> {
  const blocks = register.select();
  const base = baseUrlOf(register, options.baseUrl);
  const linked = await linkSound(register, blocks, options);
  const annotated = await planAnnotated(
    register,
    blocks.filter((it) => !linked.skipped.includes(it)),
    base,
  );
  const sound = await planLinked(await withoutUnreadable(register, linked, annotated, options), options, (it) =>
    planBuild(register, it),
  );
  if (sound.generated.diagnostics.some(isError))
    throw new BblocksError([...sound.warnings, ...sound.generated.diagnostics]);

  const checked = await checkExamples(register, blocks, options);
  const run: Run = { register, base, checker: new ShaclChecker(register, true), diagnostics: [] };
  const outputChecker = new OutputChecker(register, run.checker, options.shacl !== false);
  const outputs = new Map<Block, BlockOutputs>();
  for (const verdict of checked.blocks.filter(({ block }) => !sound.skipped.includes(block)))
    outputs.set(
      verdict.block,
      await outputsOf(run, verdict, annotated.blocks.get(verdict.block) as AnnotatedBlock, outputChecker),
    );
  const completion = new Map(blocks.map((block) => [block, outputs.get(block)?.fields ?? { validationPassed: false }]));
  const registerJson = await planRegisterJson(register, { baseUrl: base, completion, unbuilt: sound.skipped });

  const own: GeneratedFile[] = [];
  const add = (texts: Iterable<[string, () => string]>, block?: Block): void => {
    for (const [path, content] of texts)
      own.push({
        path: join(register.root, path),
        content: () => register.store.credentials.removeFrom(content()),
        block,
      });
  };
  const report = reportJson(register, checked);
  for (const [index, block] of register.blocks.entries()) {
    const files = outputs.get(block)?.files((registerJson.json.bblocks as JsonObject[])[index] as JsonObject);
    const verdicts = member(report.bblocks, block.identifier) as Json;
    files?.set(pipelinePathOf(register, block, TESTS, "_report.json"), () => stringifyJson(verdicts));
    add(files ?? [], block);
  }
  const page = await reportHtml(report, layoutOnDisk(register, join(register.root, REPORT_HTML)));
  const triples = registerTriples(registerJson.json);
  const texts: Texts = new Map(annotated.files)
    .set(REPORT_JSON, () => stringifyJson(report))
    .set(REPORT_HTML, () => page)
    .set(REGISTER_TURTLE, () => writeTurtle(triples, REGISTER_PREFIXES))
    .set(REGISTER_JSONLD, () => stringifyJson(writeJsonLd(triples, REGISTER_PREFIXES)));
  add(texts);
  const built = sound.generated.files.filter(({ path }) => path !== join(register.root, REGISTER_JSON));
  const diagnostics = [
    ...sound.generated.diagnostics,
    ...annotated.diagnostics,
    ...registerJson.diagnostics,
    ...run.diagnostics,
    ...notRun(register),
    ...outputClashes(register, sound.linked, own),
  ];
  // register.json comes last, so that it never leads to a file that a killed run has not written.
  return {
    ...sound,
    checked,
    generated: { files: [...built, ...own, ...registerJsonFile(register, registerJson).files], diagnostics },
  };
}
