import { basename, join, resolve } from "node:path";
import { checkIdentifiers, countsOf, type SpecCounts } from "../../check/spec/identifier-rules.js";
import { type Diagnostic, distinct, error, info, throwOnErrors } from "../../diagnostics/diagnostic.js";
import { apiDocumentOf } from "../../emit/openapi/api-document.js";
import { slugOf } from "../../emit/spec/asciidoc-text.js";
import { Clauses, declaredBases, type Specified } from "../../emit/spec/clauses.js";
import { asciidocOf, type FrontMatter, MARK } from "../../emit/spec/write-asciidoc.js";
import { stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { isApi } from "../../register/openapi/definition.js";
import type { LinkOptions, Register } from "../../register/register.js";
import { isFile, readBytes } from "../../source/read-file.js";
import { writeFiles } from "../../source/write-files.js";
import { compareGenerated, type WriteResult } from "../shared/write-generated.js";

export interface SpecOptions extends RegisterOptions, LinkOptions {
  /** One block, with all that it builds on; by default every block. */
  name?: string;
  /** The folder to write to; by default `build/spec`. */
  output?: string;
  /** Write nothing, and report the files that are stale or missing. */
  check?: boolean;
}

/** An error among its diagnostics is a stale file, or a broken rule of ModSpec in a `requirements.yaml`. */
export interface SpecResult extends WriteResult {
  counts: SpecCounts;
}

async function withBases(register: Register, block: Block): Promise<Block[]> {
  const blocks = new Set([block]);
  for (const it of blocks) {
    for (const other of [...(await register.reaches(it)), ...declaredBases(register, it, ["isProfileOf", "dependsOn"])])
      blocks.add(other);
  }
  return [...blocks];
}

function frontMatterOf({ settings, root }: Register, block: Block | undefined): FrontMatter {
  const name = settings.name?.trim() || basename(root);
  const base =
    settings.specBase ??
    (settings.baseUrl ? `${settings.baseUrl}spec` : `https://example.org/spec/${slugOf(name) || "register"}`);
  return {
    title: block ? stringsOf(block.metadata.name)[0]?.trim() || block.name : name,
    abstract: (block ? stringsOf(block.metadata.abstract)[0] : settings.abstract)?.trim(),
    number: settings.specNumber,
    editors: settings.specEditors,
    base: new URL(base).href.replace(/\/$/, "").replace(/[^\w./:%~-]/g, (it) => `%${it.charCodeAt(0).toString(16)}`),
  };
}

/** `bblocks spec`: writes the blocks as a ModSpec standard in AsciiDoc, and a preview of it. */
export async function writeSpec(options: SpecOptions = {}): Promise<SpecResult> {
  const register = openRegister(options);
  const { store, settings } = register;
  const chosen = options.name === undefined ? undefined : register.find(options.name);
  const blocks = chosen ? await withBases(register, chosen) : register.select();
  const { linked, diagnostics: ofLinking } = await register.linkAll(blocks, options);
  const specified: Specified[] = [];
  for (const block of blocks) {
    const api = isApi(block) ? await apiDocumentOf(register, block, { oas: "3.1" }) : undefined;
    ofLinking.push(...(api?.diagnostics ?? []));
    specified.push({ block, root: linked.find((it) => it.block === block)?.schema.root, api: api?.document });
  }
  const front = frontMatterOf(register, chosen);
  const maker = new Clauses(register, specified, front.base);
  const clauses = await maker.make();
  const items = clauses.flatMap(({ provisions }) => provisions);

  const folder = options.output === undefined ? join(register.root, "build/spec") : resolve(options.output);
  const paths = ["document.adoc", "document.html"].map((name) => join(folder, name));
  const diagnostics: Diagnostic[] = distinct([...register.warnings, ...ofLinking, ...maker.diagnostics]);
  for (const path of paths.filter(isFile)) {
    const file = store.nameOf(path);
    const details = { file, hint: "choose another folder with -o" };
    if (!readBytes(path, file).includes(MARK))
      diagnostics.push(error("output-clash", "`spec` did not write this file, and leaves it", details));
  }
  if (items.length === 0)
    diagnostics.push(error("spec-not-checked", "no block has a schema, shapes, API paths or a requirements.yaml"));
  throwOnErrors(diagnostics);
  if (!settings.specBase && !settings.baseUrl) {
    diagnostics.push(info("spec-identifier", `identifiers begin with ${front.base}`, { hint: "set kit.spec-base" }));
  }
  diagnostics.push(...checkIdentifiers(items));

  const asciidoc = asciidocOf(front, clauses);
  const { previewOf } = await import("../../emit/spec/preview.js");
  const contents = [asciidoc, await previewOf(asciidoc, front)];
  const files = paths.map((path, index) => ({ path, content: () => contents[index] as string }));
  if (!options.check) return { ...writeFiles(files, register.root), counts: countsOf(items), diagnostics };
  const { unchanged, diagnostics: outdated } = compareGenerated(register, files);
  return { written: [], unchanged, counts: countsOf(items), diagnostics: [...diagnostics, ...outdated] };
}
