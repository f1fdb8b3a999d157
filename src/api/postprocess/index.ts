import type { ExampleResult } from "../../check/examples/result.js";
import { type Diagnostic, distinct, error } from "../../diagnostics/diagnostic.js";
import { folderUrlOf } from "../../emit/published-layout.js";
import { checkCommittable } from "../../emit/scaffold/fresh-clone.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { writeFiles } from "../../source/write-files.js";
import { type BuildResult, writeOrCompare } from "../build/index.js";
import type { KeepGoingOptions } from "../build/keep-going.js";
import { resultOf } from "../shared/example-result.js";
import { planLeftovers, removeLeftovers } from "./leftovers.js";

export interface PostprocessOptions extends RegisterOptions, KeepGoingOptions {
  /** Where the register's root is published. By default `kit.base-url`, or else that of the existing register.json. */
  baseUrl?: string;
  /** Write nothing, and list the files that are stale or missing. */
  check?: boolean;
  /** Whether examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
  /** A SHACL Warning fails too. */
  strict?: boolean;
  onProgress?(done: number, total: number, block: string): void;
}

export interface PostprocessResult extends BuildResult {
  /** Of every example and test resource, as `validateExamples` gives them. */
  results: ExampleResult[];
  /** What an earlier run wrote, and no source gives any more. With `check`, those are under `stale`. */
  removed: string[];
}

/** `bblocks postprocess`: all that `build` and `examples` write, and the OGC pipeline's outputs under its names. */
export async function postprocess(options: PostprocessOptions = {}): Promise<PostprocessResult> {
  const baseUrl = options.baseUrl === undefined ? undefined : folderUrlOf(options.baseUrl, "--base-url");
  const register = openRegister(options);
  const { planPostprocess } = await import("./plan.js");
  const { checked, ...plan } = await planPostprocess(register, { ...options, baseUrl });
  const { list, interimList, leftovers } = planLeftovers(register, plan.generated.files, plan.skipped);
  const files = [options.check ? list : interimList, ...plan.generated.files];
  const result = writeOrCompare(register, { ...plan, generated: { ...plan.generated, files } }, options.check);
  if (!options.check && leftovers.length > 0) {
    removeLeftovers(register, leftovers);
    writeFiles([list], register.root);
  }
  const stale = options.check ? leftovers : [];
  const diagnostics: Diagnostic[] = [
    ...result.diagnostics,
    ...stale.map((file) => error("stale-file", "stale: no source gives this file any more", { file })),
    ...checkCommittable(
      register.root,
      files.map(({ path }) => path),
      "postprocess",
    ),
    ...checked.diagnostics,
    // With `allowUnresolved`, what only costs a block its checks is a warning above already.
    ...checked.blocks.flatMap((it) => it.diagnostics),
  ];
  return {
    ...result,
    blocks: register.blocks.filter((block) => !plan.skipped.includes(block)).map(({ path }) => path),
    stale: [...result.stale, ...stale],
    removed: options.check ? [] : leftovers,
    results: checked.blocks.flatMap((it) => it.results).map(resultOf),
    diagnostics: distinct(diagnostics),
  };
}
