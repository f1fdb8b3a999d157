import { dirname, resolve } from "node:path";
import { checkIdentifiers, countsOf, type SpecCounts } from "../../check/spec/identifier-rules.js";
import { readItems } from "../../check/spec/read-items.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { findRoot } from "../../register/locate.js";
import { type RegisterOptions, rootOf } from "../../register/open-register.js";
import { byCodePoint } from "../../source/paths.js";
import { DocumentStore } from "../../source/store.js";

export interface LintSpecResult {
  counts: SpecCounts;
  /** With an error among them, the standard does not pass. */
  diagnostics: Diagnostic[];
}

/**
 * `bblocks spec --lint`: checks a standard's ModSpec blocks. It needs no register. Includes stay inside the git
 * repository, or without one inside the register or the document's folder.
 */
export async function lintSpec(file: string, options: RegisterOptions = {}): Promise<LintSpecResult> {
  const { repositoryOf, StandardFiles } = await import("../../check/spec/open-document.js");
  const path = resolve(file);
  const root = options.root === undefined ? findRoot(dirname(path), options.sources) : rootOf(options);
  const files = new StandardFiles(
    new DocumentStore(root ?? process.cwd()),
    path,
    repositoryOf(path) ?? root ?? dirname(path),
  );
  const document = await files.parse();
  const { items, tabled } = readItems(document, files);
  const hasAnchor = (anchor: string): boolean => files.mentions(`[[${anchor}`) || files.mentions(`[#${anchor}`);
  const diagnostics = [...files.diagnostics, ...checkIdentifiers(items, { hasAnchor, tabled })];
  diagnostics.sort((a, b) => byCodePoint(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
  return { counts: countsOf(items), diagnostics };
}
