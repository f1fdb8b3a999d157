import { type Diagnostic, distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";

export interface ShapesOptions extends RegisterOptions {
  /** A block's folder name, path or identifier. */
  name: string;
}

export interface ShapesResult {
  /** The block's path under the sources folder. */
  block: string;
  turtle: string;
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
}

/** `bblocks shapes NAME`: all the shapes that apply to a block, as one file. It rejects where one cannot be read. */
export async function mergeShapes(options: ShapesOptions): Promise<ShapesResult> {
  const register = openRegister(options);
  const block = register.find(options.name);
  const { mergedShapesOf } = await import("../../emit/shapes/merge.js");
  const [linked, merged] = [await register.linkAll([block]), await mergedShapesOf(register, block)];
  const diagnostics = distinct([
    ...register.warnings,
    ...register.attributed([...linked.diagnostics, ...merged.diagnostics], block),
  ]);
  throwOnErrors(diagnostics);
  return { block: block.path, turtle: merged.turtle, diagnostics };
}

/** `bblocks shapes NAME --from-schema`: shapes that say what the schema says, as far as SHACL can. */
export async function shapesFromSchema(options: ShapesOptions): Promise<ShapesResult> {
  const register = openRegister(options);
  const { block, schema, diagnostics: found } = await register.linkOne(register.find(options.name));
  const { deriveShapes } = await import("../../emit/shapes/from-schema/derive.js");
  const derived = await deriveShapes(register, block, schema.root);
  const diagnostics = distinct([
    ...register.warnings,
    ...register.attributed([...found, ...derived.diagnostics], block),
  ]);
  throwOnErrors(diagnostics);
  return { block: block.path, turtle: derived.turtle, diagnostics };
}
