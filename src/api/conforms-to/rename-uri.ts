import { type Diagnostic, usageError, warning } from "../../diagnostics/diagnostic.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import type { Edit } from "../../edit/edit.js";
import type { Block } from "../../register/block.js";
import { ownContextOf } from "../../register/context.js";
import { examplesOf } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { ownShapesOf } from "../../register/shapes.js";

export interface Renaming {
  from: string;
  to: string;
}

/** The files that a block uses and that need not lie in its folder. */
async function namedBy(register: Register, block: Block): Promise<(string | undefined)[]> {
  const { references } = await register.link(block);
  return [
    ...references.flatMap(({ to }) => (to && !register.blockOf(to.document) ? to.document.path : [])),
    ...(await ownContextOf(register, block)).contexts.map(({ document }) => document.path),
    ...ownShapesOf(register, block).map(({ location }) => location),
    ...examplesOf(register, block).examples.map(({ source }) => source?.location),
  ];
}

/** The edits that rename URIs in one block or in all files, and a warning wherever a schema will go on requiring an old one. */
export async function planRenaming(
  register: Register,
  block: Block | undefined,
  renamings: readonly Renaming[],
  required: readonly { uri: string; file: string; line?: number }[],
): Promise<{ edits: Edit[]; diagnostics: Diagnostic[] }> {
  const { Sweep } = await import("../../edit/rename/sweep.js");
  const { IriRenaming, requireWritable } = await import("../../edit/rename/iri-renaming.js");
  const { UsualPrefixes } = await import("../../edit/rename/prefixes.js");
  const { renameIris } = await import("../../edit/rename/rename-iris.js");
  for (const { from, to } of renamings) {
    const notUri = [from, to].find((uri) => !URL.canParse(uri));
    if (notUri !== undefined) throw usageError(`"${notUri}" is not an absolute URI`);
    requireWritable(to, "URI");
  }
  const named = block ? await namedBy(register, block) : [];
  const [edits, diagnostics]: [Edit[], Diagnostic[]] = [[], []];
  for (const { from, to } of renamings) {
    const sweep = await Sweep.of(register);
    const files = [...sweep.files.values()].filter(
      (file) => !block || file.block === block || named.includes(file.path),
    );
    // With the same name on both sides, it is only looked for.
    const renaming = new IriRenaming("uri", from, from === to ? `${to}-` : to, await UsualPrefixes.of(sweep));
    await renameIris(sweep, renaming, files);
    const found = sweep.edits;
    if (from !== to) edits.push(...found);
    // Names with a prefix go with their namespace, and the same names in full do not.
    const isNamespace = from !== to && renaming.usual.bindings.some(([, namespace]) => namespace === from);
    const { mention } = isNamespace ? new IriRenaming("namespace", from, to, renaming.usual) : renaming;
    const left = sweep.left(mention, (file) => files.includes(file));
    diagnostics.push(...sweep.diagnostics, ...left);
    if (isNamespace && left.length > 0) {
      const hint = `\`bblocks rename namespace ${from} ${to}\` changes them too`;
      diagnostics.push(
        warning("not-renamed", `"${from}" is a namespace, and longer IRIs that start with it stay`, { hint }),
      );
    }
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
  }
  return { edits, diagnostics };
}
