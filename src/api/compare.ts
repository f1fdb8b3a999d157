import { compareCopy } from "../check/audit/compare-copy.js";
import type { Difference } from "../check/audit/json-difference.js";
import { type Diagnostic, diagnosticsOf, distinct, isError } from "../diagnostics/diagnostic.js";
import { type Block, generatedPathsOf, hasSchema } from "../register/block.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import { isFile } from "../source/read-file.js";

export interface CompareOptions extends RegisterOptions {
  /** One block; by default all that have a schema. */
  name?: string;
}

export interface SchemaDifference extends Difference {
  /** Of the pointer in each file, or of the nearest place that the file has. */
  sourceLine?: number;
  generatedLine?: number;
}

export interface Comparison {
  block: string;
  /** The two files, relative to the root. */
  source: string;
  generated: string;
  /** "missing" is said of the generated file, "unreadable" of either. */
  status: "same" | "different" | "missing" | "unreadable";
  differences: SchemaDifference[];
}

export interface CompareResult {
  blocks: Comparison[];
  /** Why a block is "unreadable". */
  diagnostics: Diagnostic[];
}

async function compareBlock(register: Register, block: Block, faults: Diagnostic[]): Promise<Comparison> {
  const { schema, diagnostics } = await register.link(block);
  const path = generatedPathsOf(block).json;
  const files = {
    block: block.path,
    source: schema?.document.file ?? register.store.nameOf(block.schemaPath ?? block.dir),
    generated: register.store.nameOf(path),
  };
  const unreadable = (causes: Diagnostic[]): Comparison => {
    faults.push(...causes.filter(isError));
    return { ...files, status: "unreadable", differences: [] };
  };
  if (!schema) return unreadable(diagnostics);
  if (!isFile(path)) return { ...files, status: "missing", differences: [] };
  try {
    const { copy, differences } = compareCopy(register, { block, schema });
    const placed = differences.map((it) => ({
      ...it,
      sourceLine: schema.document.place(it.pointer).line,
      generatedLine: copy.place(it.pointer).line,
    }));
    return { ...files, status: placed.length > 0 ? "different" : "same", differences: placed };
  } catch (thrown) {
    return unreadable(diagnosticsOf(thrown));
  }
}

/** `bblocks compare`: how each `<name>Schema.json` differs from its source. A broken block stops no other. */
export async function compare(options: CompareOptions = {}): Promise<CompareResult> {
  const register = openRegister(options);
  const selected = options.name === undefined ? register.select().filter(hasSchema) : [register.find(options.name)];
  // Throws the usual error for a named block that has no schema.
  for (const block of selected) if (!hasSchema(block)) await register.linkOne(block);
  const faults: Diagnostic[] = [];
  const blocks = await Promise.all(selected.map((block) => compareBlock(register, block, faults)));
  return { blocks, diagnostics: distinct([...register.warnings, ...faults]) };
}
