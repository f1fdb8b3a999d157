import { cached, memoized } from "../cache.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { parseTurtle, type TurtleDocument } from "../rdf/parse-turtle.js";
import { encodePath } from "../source/paths.js";
import { isUrl } from "../source/store.js";
import type { Block } from "./block.js";
import { type Ancestor, lineageOf, type OwnedFile, ownFilesOf } from "./lineage.js";
import { type FileReference, faultsOfReading, requireInRegister } from "./references.js";
import type { Register } from "./register.js";
import { SHAPES } from "./wanted.js";

/** Relative IRIs need a base, and one from this machine's paths would end up in the report. */
export const LOCAL_BASE = "file:///";

/** A file of shapes, or of triples that join the data (a closure). */
export interface ShapeFile extends FileReference {
  /** The block that it comes from. */
  owner: Pick<Ancestor, "id" | "block">;
}

export interface BlockShapes {
  /** The block's own first, then the inherited ones, each file once. */
  shapes: ShapeFile[];
  /** Its own only: as in the OGC pipeline, closures are not inherited. */
  closures: ShapeFile[];
  diagnostics: Diagnostic[];
}

function filesOf(register: Register, ancestors: Ancestor[], key: "shapes" | "closures"): ShapeFile[] {
  const files = new Map<string, ShapeFile>();
  for (const owner of ancestors) {
    for (const { ownerId, ...file } of owner[key] as OwnedFile[]) {
      const identity = register.store.pathOf(file.location) ?? file.location;
      if (!files.has(identity))
        files.set(identity, { ...file, owner: ownerId === undefined ? owner : { id: ownerId } });
    }
  }
  return [...files.values()];
}

/** `rules.shacl`, `shapes.shacl`, and what `shaclShapes` and `shaclRules` name. */
export function ownShapesOf(register: Register, block: Block): ShapeFile[] {
  return filesOf(register, [ownFilesOf(register, block)], "shapes");
}

/** The SHACL files that apply to a block's examples. Reads none of them. */
export async function shapesOf(register: Register, block: Block): Promise<BlockShapes> {
  const { ancestors, diagnostics } = await lineageOf(register, block);
  return {
    shapes: filesOf(register, ancestors, "shapes"),
    closures: filesOf(register, [ownFilesOf(register, block)], "closures"),
    diagnostics,
  };
}

export interface ParsedShapes {
  /** Missing where the file cannot be read or parsed. */
  turtle?: TurtleDocument;
  text?: string;
  /** What its relative IRIs were resolved against. */
  baseIri?: string;
  diagnostics: Diagnostic[];
}

async function parse(register: Register, file: ShapeFile): Promise<ParsedShapes> {
  const { location, owner } = file;
  let text: string | undefined;
  try {
    if (owner.block) requireInRegister(register, owner.block, file);
    const source = await register.ownAddresses.loadText(location, { wanted: SHAPES });
    text = source.text;
    const baseIri = isUrl(location) && !location.startsWith("file:") ? location : LOCAL_BASE + encodePath(source.file);
    return { turtle: await parseTurtle(source, { baseIri }), text, baseIri, diagnostics: [] };
  } catch (thrown) {
    return { text, diagnostics: faultsOfReading(thrown, file) };
  }
}

const parsedIn = memoized((_: Register) => new Map<string, Promise<ParsedShapes>>());

/** Parses a file once a run. Never throws for a fault in the input. */
export function readShapes(register: Register, file: ShapeFile): Promise<ParsedShapes> {
  return cached(parsedIn(register), file.location, () => parse(register, file));
}
