import { type Diagnostic, distinct, isError } from "../../diagnostics/diagnostic.js";
import { SchemaChecker, type SchemaCheckOptions } from "../../instance/schema-checker.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import { pluginsOf } from "../../register/plugins.js";
import type { Register } from "../../register/register.js";
import { loadPackage } from "../../source/load-package.js";
import { type CheckedExample, checkExample } from "./check-example.js";

export type { CheckedExample };

export interface CheckExamplesOptions extends SchemaCheckOptions {
  /** True by default. */
  shacl?: boolean;
  /** A SHACL Warning fails too. */
  strict?: boolean;
  onProgress?(done: number, total: number, block: string): void;
}

export interface CheckedBlock {
  block: Block;
  /** No error of its own, and every result has passed. */
  passed: boolean;
  /** About its schema, `examples.yaml`, shapes and contexts. Blocks that share a file share its diagnostics. */
  diagnostics: Diagnostic[];
  results: CheckedExample[];
}

export interface CheckedExamples {
  blocks: CheckedBlock[];
  /** What concerns no one block. */
  diagnostics: Diagnostic[];
  strict: boolean;
}

/** Checks the examples and test resources of blocks. Writes nothing, and never throws for a fault in the input. */
export async function checkExamples(
  register: Register,
  blocks: readonly Block[],
  options: CheckExamplesOptions = {},
): Promise<CheckedExamples> {
  const { strict = false, onProgress } = options;
  const schemas = new SchemaChecker(loadPackage, options);
  let shacl: ShaclChecker | undefined;
  const checked: CheckedBlock[] = [];
  // Remote schemas are fetched side by side.
  await Promise.all(blocks.map((block) => register.link(block)));
  for (const block of blocks) {
    onProgress?.(checked.length, blocks.length, block.path);
    const link = await register.link(block);
    const { examples, diagnostics: ofListing } = examplesOf(register, block);
    if (options.shacl !== false && examples.length > 0) {
      shacl ??= new (await import("../../model/shacl/shacl-checker.js")).ShaclChecker(register, true);
    }
    const rules = examples.length > 0 ? await shacl?.rulesOf(block) : undefined;
    const setting = { register, link, schemas, strict, shacl: shacl && rules && { checker: shacl, rules } };
    const results: CheckedExample[] = [];
    for (const example of examples) results.push(await checkExample(example, setting));
    const diagnostics = distinct(
      register.attributed([...link.diagnostics, ...ofListing, ...(rules?.diagnostics ?? [])], block),
    );
    checked.push({
      block,
      passed: !diagnostics.some(isError) && results.every(({ passed }) => passed),
      diagnostics,
      results,
    });
  }
  return {
    blocks: checked,
    diagnostics: [...register.attributed(schemas.warnings), ...pluginsOf(register, "validators").diagnostics],
    strict,
  };
}
