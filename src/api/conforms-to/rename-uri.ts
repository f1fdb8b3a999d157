import { ownShapeTexts } from "../../check/audit/shape-texts.js";
import { type Diagnostic, diagnosticsOf, usageError, warning } from "../../diagnostics/diagnostic.js";
import type { TextDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { type Edit, isEditable } from "../../edit/edit.js";
import { renameUri } from "../../edit/rename-uri.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { isFile } from "../../source/read-file.js";

export interface Renaming {
  from: string;
  to: string;
}

/** These would need an escape in Turtle, in JSON or in YAML, each of another kind. */
const NEEDS_ESCAPE = /[\s"'<>\\{}[\]|^`,\p{Cc}]|:$/u;

function requireUris(renamings: readonly Renaming[]): void {
  for (const { from, to } of renamings) {
    const notUri = [from, to].find((uri) => !URL.canParse(uri));
    const unsafe = NEEDS_ESCAPE.exec(to)?.[0];
    if (notUri !== undefined) throw usageError(`"${notUri}" is not an absolute URI`);
    if (unsafe === undefined) continue;
    throw usageError(`the new URI holds ${JSON.stringify(unsafe)}`, "percent-encode it");
  }
}

type Source = { document: TextDocument; prefixes?: Record<string, string> };

/** A block's schema files, shapes, examples and tests. A file need not parse for its text to be searched. */
async function sourcesOf(register: Register, block: Block, diagnostics: Diagnostic[]): Promise<Source[]> {
  const { references } = await register.link(block);
  const { document, entries, examples } = examplesOf(register, block);
  const reached = [...new Set(references.flatMap(({ to }) => to?.document ?? []))];
  const schemas = reached.filter((it) => it.url.startsWith("file:") && (register.blockOf(it) ?? block) === block);
  const files = [...entries.flatMap(({ snippets }) => snippets), ...examples].map(({ source }) => source?.location);
  const paths = new Set([block.schemaPath, ...schemas.map(({ path }) => path), document?.path, ...files]);
  const shapes = await ownShapeTexts(register, block);
  const sources: Source[] = shapes.map(({ document: text, turtle }) => ({
    document: text,
    prefixes: turtle?.prefixes,
  }));
  for (const path of paths) {
    try {
      if (path !== undefined && isFile(path)) sources.push({ document: register.store.readText(path) });
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown));
    }
  }
  return sources.filter((source) => isEditable(source.document, register.root));
}

/** The edits that rename URIs in these blocks, and a warning wherever a schema will go on requiring an old one. */
export async function planRenaming(
  register: Register,
  blocks: readonly Block[],
  renamings: readonly Renaming[],
  required: readonly { uri: string; file: string; line?: number }[],
): Promise<{ edits: Edit[]; diagnostics: Diagnostic[] }> {
  requireUris(renamings);
  const diagnostics: Diagnostic[] = [];
  const sources: Source[] = [];
  for (const block of blocks) sources.push(...(await sourcesOf(register, block, diagnostics)));

  const edits = renamings.flatMap(({ from, to }) => {
    const found = sources.flatMap(({ document, prefixes }) => renameUri(document, from, to, prefixes));
    if (found.length === 0) {
      const hint = didYouMean(
        nearest(
          from,
          required.map(({ uri }) => uri).filter((uri) => uri !== from),
        ),
      );
      diagnostics.push(warning("uri-not-found", `"${from}" stands in no schema, shape or example`, { hint }));
    }
    for (const { file, line } of required.filter(({ uri }) => uri === from)) {
      if (found.some((edit) => edit.document.file === file)) continue;
      diagnostics.push(
        warning("edit-refused", `this schema is not changed, and goes on requiring "${from}"`, { file, line }),
      );
    }
    return from === to ? [] : found;
  });
  return { edits, diagnostics };
}
