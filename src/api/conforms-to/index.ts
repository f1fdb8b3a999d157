import { faultsOf } from "../../check/audit/faults-of.js";
import { type Sample, samplesOf } from "../../check/audit/subject.js";
import { type Diagnostic, distinct, isError, warning } from "../../diagnostics/diagnostic.js";
import { declareUris } from "../../edit/declare-uris.js";
import { changesOf, describeEdits, type Edit, isEditable, type LineChange } from "../../edit/edit.js";
import { editExample } from "../../edit/edit-example.js";
import { undoUnfinished, writeAllOrNothing } from "../../edit/journal.js";
import { type Block, hasSchema } from "../../register/block.js";
import { declaredUris, type RequiredUri, requiredUris } from "../../register/conformance.js";
import { examplesOf, readExample } from "../../register/examples/index.js";
import { openRegister, type RegisterOptions, rootOf } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { planRenaming, type Renaming } from "./rename-uri.js";

export interface ConformsToOptions extends RegisterOptions {
  /** One block; by default the profiles, and every other block that requires a URI. */
  name?: string;
  /** Make the changes. Without it they are only described. */
  write?: boolean;
  /** Rename these URIs in schemas, contexts, shapes, examples and texts, instead of adding the missing ones. */
  replace?: Renaming[];
}

export interface ConformanceUri {
  uri: string;
  /** Others that would do in its place. */
  alternatives: string[];
  /** The path of the block that requires it, or the address of another register's schema. */
  from: string;
  file: string;
  line?: number;
}

export interface BlockConformance {
  block: string;
  required: ConformanceUri[];
  /** The examples that lack a URI, as they were before any change. */
  examples: { file: string; line?: number; missing: string[] }[];
}

export interface ConformsToResult {
  blocks: BlockConformance[];
  changes: LineChange[];
  /** The files that `write` has changed. */
  written: string[];
  /** Blocks and examples that cannot be read, and changes that cannot be made. */
  diagnostics: Diagnostic[];
}

function describe({ uri, alternatives, block, node, pointer }: RequiredUri): ConformanceUri {
  const { document } = node.origin;
  const { file, line } = document.place(pointer, "value");
  const isLocal = document.url.startsWith("file:");
  return { uri, alternatives, from: isLocal ? (block?.path ?? file) : document.url, file, line };
}

class Conformance {
  readonly edits: Edit[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** A file that several blocks list is edited once, for them all. */
  private readonly lacking = new Map<string, { sample: Sample; uris: RequiredUri[] }>();

  constructor(private readonly register: Register) {}

  async of(block: Block): Promise<BlockConformance> {
    const { register } = this;
    const { schema, diagnostics } = await register.link(block);
    this.diagnostics.push(...diagnostics.filter(isError));
    const all = schema ? requiredUris(register, schema.root) : [];
    const required = all.filter(({ uri }, index) => all.findIndex((it) => it.uri === uri) === index);
    const result: BlockConformance = { block: block.path, required: required.map(describe), examples: [] };
    if (!schema || required.length === 0) return result;

    const listing = examplesOf(register, block);
    const contents = await Promise.all(
      listing.examples.filter((it) => !it.requireFail).map((it) => readExample(register, it)),
    );
    this.diagnostics.push(...[listing, ...contents].flatMap((it) => it.diagnostics).filter(isError));
    // With `schema-ref` an example shows a part of the schema, and is no record.
    for (const sample of (await samplesOf(register, block)).filter(({ example }) => !example.schemaRef)) {
      const declared = declaredUris(register, sample.document.value).map(({ value }) => value);
      const missing = required.filter(
        ({ uri, alternatives }) => ![uri, ...alternatives].some((it) => declared.includes(it)),
      );
      if (missing.length === 0) continue;
      const { file, line, column } = sample.document.place("");
      result.examples.push({
        file,
        line: sample.example.source ? undefined : line,
        missing: missing.map(({ uri }) => uri),
      });
      const key = [file, line, column].join();
      const earlier = this.lacking.get(key)?.uris.filter((it) => !missing.some(({ uri }) => uri === it.uri)) ?? [];
      this.lacking.set(key, { sample, uris: [...earlier, ...missing] });
    }
    return result;
  }

  planAdditions(): void {
    const { settings, root } = this.register;
    for (const { sample, uris } of this.lacking.values()) {
      const edit = editExample(sample.example, sample.document, "", (whole, pointer) =>
        declareUris(whole, pointer, settings.conformsToPath, uris),
      );
      if (edit && isEditable(edit.document, root)) this.edits.push(edit);
      else {
        const message = `${uris.map(({ uri }) => uri).join(", ")} cannot be added here without changing anything else`;
        const hint = `declare it by hand under ${settings.conformsToPath.join(" / ")}`;
        this.diagnostics.push(warning("edit-refused", message, { ...sample.document.place(""), hint }));
      }
    }
  }
}

/** `bblocks conforms-to`: the URIs that blocks require, and the changes that make their examples declare them. */
export async function conformsTo(options: ConformsToOptions = {}): Promise<ConformsToResult> {
  const undone = undoUnfinished(rootOf(options));
  const register = openRegister(options);
  const selected = options.name === undefined ? register.select() : [register.find(options.name)];
  const conformance = new Conformance(register);
  const blocks: BlockConformance[] = [];
  for (const block of selected.filter((it) => hasSchema(it) || options.name !== undefined)) {
    const found = await conformance
      .of(block)
      .catch((thrown) => void conformance.diagnostics.push(...faultsOf(thrown, register, block)));
    if (found && (block.isProfile || found.required.length > 0 || options.name !== undefined)) blocks.push(found);
  }
  const renaming = options.replace?.length
    ? await planRenaming(
        register,
        options.name === undefined ? undefined : selected[0],
        options.replace,
        blocks.flatMap(({ required }) => required),
      )
    : undefined;
  if (!renaming) conformance.planAdditions();
  const { edits } = renaming ?? conformance;
  const diagnostics = distinct([
    ...undone,
    ...register.warnings,
    ...conformance.diagnostics,
    ...(renaming?.diagnostics ?? []),
  ]);
  const changes = describeEdits(edits);
  if (options.write) writeAllOrNothing(register.root, changesOf(edits), "bblocks conforms-to --write");
  return {
    blocks,
    changes,
    written: options.write ? [...new Set(changes.map(({ file }) => file))] : [],
    diagnostics,
  };
}
