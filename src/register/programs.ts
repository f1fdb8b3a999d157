import { join } from "node:path";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { stringifyJson } from "../json/stringify.js";
import { isObject, type JsonObject, keysOf } from "../json/value.js";
import type { Program } from "../rdf/transform/program.js";
import type { Block } from "./block.js";
import { locatorOfCode } from "./examples/content.js";
import { faultsOfReading, locationOf, requireInRegister } from "./references.js";
import type { Register } from "./register.js";

/** An item of `semantic-uplift.yaml` or `transforms.yaml`. */
export interface ListedProgram {
  written: JsonObject;
  document: ParsedDocument;
  pointer: string;
  /** The path or URL in `ref`. */
  location?: string;
  /** Missing where its code cannot be read, and for a script that would have to be fetched. */
  program?: Program;
}

export interface Programs {
  listed: ListedProgram[];
  diagnostics: Diagnostic[];
}

interface Kind {
  stem: string;
  key: string;
  /** Those that are run. */
  types: string[];
  known: WeakMap<Block, Promise<Programs>>;
}

const GRAPH_TYPES = ["sparql-construct", "sparql-update"];
const STEPS: Kind = {
  stem: "semantic-uplift",
  key: "additionalSteps",
  types: ["jq", "shacl", ...GRAPH_TYPES],
  known: new WeakMap(),
};
export const TRANSFORM_TYPES = ["jq", ...GRAPH_TYPES, "shacl-af-rule", "jsonld-frame", "semantic-uplift"];
const TRANSFORMS: Kind = { stem: "transforms", key: "transforms", types: TRANSFORM_TYPES, known: new WeakMap() };

const fileOf = ({ files }: Block, { stem }: Kind): string | undefined =>
  [`${stem}.yaml`, `${stem}.yml`].find((name) => files.includes(name));

const refusal = (message: string, place: Place, hint?: string): BblocksError =>
  new BblocksError(error("invalid-step", message, { ...place, hint }));

async function readCode(register: Register, block: Block, item: ListedProgram, { types }: Kind): Promise<void> {
  const { written, document, pointer } = item;
  const { type, code, ref } = written;
  if (typeof type !== "string") throw refusal('it needs a "type"', document.place(pointer));
  if (typeof ref === "string" && code != null)
    throw refusal('give "code" or "ref", not both', document.place(`${pointer}/ref`));
  if (typeof ref === "string") {
    item.location = locationOf(register, block, ref);
    const file = { location: item.location, namedAt: () => document.place(`${pointer}/ref`, "value") };
    requireInRegister(register, block, file);
    if (!types.includes(type) && /^https?:/.test(item.location)) return;
    const source = await register.ownAddresses.loadText(item.location).catch((thrown) => {
      throw new BblocksError(faultsOfReading(thrown, file));
    });
    item.program = { type, source, locate: (place) => place };
  } else if (code != null) {
    // YAML has already read a frame that was written without `|`.
    const source = {
      url: document.url,
      file: document.file,
      text: typeof code === "string" ? code : stringifyJson(code),
    };
    item.program = { type, source, locate: locatorOfCode(document, `${pointer}/code`) };
  } else if (types.includes(type)) throw refusal('it needs "code" or "ref"', document.place(pointer));
}

async function read(register: Register, block: Block, kind: Kind): Promise<Programs> {
  const found: Programs = { listed: [], diagnostics: [] };
  const note = (thrown: unknown): void => void found.diagnostics.push(...diagnosticsOf(thrown));
  const name = fileOf(block, kind);
  if (name === undefined) return found;
  try {
    const document = register.store.read(join(block.dir, name));
    const items = valueAt(document.value, `/${kind.key}`) ?? [];
    if (!Array.isArray(items) || !isObject(document.value ?? {}))
      throw refusal(`expected a map with the list "${kind.key}"`, document.place(`/${kind.key}`));
    for (const key of isObject(document.value) ? keysOf(document.value) : []) {
      const details = { ...document.place(joinPointer("", key)), hint: didYouMean(nearest(key, [kind.key])) };
      if (key !== kind.key && key !== "$schema")
        found.diagnostics.push(warning("invalid-step", `"${key}" is not read`, details));
    }
    for (const [index, written] of items.entries()) {
      const pointer = joinPointer("", kind.key, index);
      if (!isObject(written)) throw refusal('expected a map with "type", and "code" or "ref"', document.place(pointer));
      const item = { written, document, pointer };
      found.listed.push(item);
      await readCode(register, block, item, kind).catch(note);
      if (kind === STEPS && typeof written.type === "string" && !kind.types.includes(written.type))
        note(
          refusal(
            `a step's type should be one of ${kind.types.join(", ")}`,
            document.place(`${pointer}/type`, "value"),
          ),
        );
    }
  } catch (thrown) {
    note(thrown);
  }
  return { ...found, diagnostics: register.attributed(found.diagnostics, block) };
}

function readOnce(register: Register, block: Block, kind: Kind): Promise<Programs> {
  return cached(kind.known, block, () => read(register, block, kind));
}

/** The steps of a block's `semantic-uplift.yaml`. They are never inherited. Never throws for a fault in the input. */
export const upliftStepsOf = (register: Register, block: Block): Promise<Programs> => readOnce(register, block, STEPS);

/** The items of a block's `transforms.yaml`. Never throws for a fault in the input. */
export const transformProgramsOf = (register: Register, block: Block): Promise<Programs> =>
  readOnce(register, block, TRANSFORMS);
