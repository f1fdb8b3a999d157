import { type Diagnostic, diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import { type Json, member } from "../../../json/value.js";
import { addressesIn } from "../../../rdf/jsonld/contexts.js";
import type { Block } from "../../../register/block.js";
import { contextOf } from "../../../register/context.js";
import { examplesOf } from "../../../register/examples/index.js";
import { upliftStepsOf } from "../../../register/programs.js";
import { RecordContextLoader } from "../../../register/record-context-loader.js";
import type { Register } from "../../../register/register.js";
import { LOCAL_BASE, readShapes, type ShapeFile, shapesOf } from "../../../register/shapes.js";
import type { PackedRules, PackedTurtle } from "./packed-rules.js";

/** Like the command, this reads them from the URL map or the cache only. One that is not there is left out. */
async function contextsNamedIn(register: Register, records: Json[]): Promise<PackedRules["named"]> {
  const loader = new RecordContextLoader(register, false);
  const urls = new Set(records.flatMap((record) => addressesIn(member(record, "@context") ?? null)));
  const named: PackedRules["named"] = {};
  for (const url of urls) {
    try {
      if (/^https?:/.test(url)) named[url] = await loader.load(url, undefined, []);
    } catch (thrown) {
      // Rethrows what is no fault of the input. The form reports the context when a record names it.
      diagnosticsOf(thrown);
    }
    for (const inner of addressesIn(member(named, url) ?? null)) urls.add(inner);
  }
  return named;
}

/** @param records the examples and starting values that the form offers */
export async function packRules(register: Register, block: Block, records: Json[]): Promise<PackedRules> {
  const [listed, assembled] = [await shapesOf(register, block), await contextOf(register, block)];
  const steps = await upliftStepsOf(register, block);
  const faults: Diagnostic[] = [...listed.diagnostics, ...assembled.diagnostics, ...steps.diagnostics];
  const pack = async (files: ShapeFile[]): Promise<PackedTurtle[]> => {
    const parsed = await Promise.all(files.map((file) => readShapes(register, file)));
    faults.push(...parsed.flatMap(({ diagnostics }) => diagnostics));
    return parsed.flatMap(({ turtle, text = "", baseIri = "" }) =>
      turtle ? { file: turtle.file, text, baseIri } : [],
    );
  };
  const [shapes, closures] = [await pack(listed.shapes), await pack(listed.closures)];
  return {
    shapes,
    closures,
    contexts: assembled.context ? [assembled.context] : [],
    steps: steps.listed.flatMap(({ program }) => (program ? { type: program.type, text: program.source.text } : [])),
    prefixes: examplesOf(register, block).prefixes,
    base: `${LOCAL_BASE}record`,
    named: await contextsNamedIn(register, records),
    isBroken: faults.some(isError),
  };
}
