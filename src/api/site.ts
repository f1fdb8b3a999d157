import { join, resolve } from "node:path";
import type { CheckedBlock } from "../check/examples/check-examples.js";
import { type Diagnostic, distinct, throwOnErrors, warning } from "../diagnostics/diagnostic.js";
import { planBuild } from "../emit/plan-build.js";
import { folderUrlOf } from "../emit/published-layout.js";
import { planRegisterJson } from "../emit/register-json/generate.js";
import { requireOwnFolder, writeSiteFolder } from "../emit/site/site-folder.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { type KeepGoingOptions, planSound, type Sound } from "./build/keep-going.js";
import type { WriteResult } from "./shared/write-generated.js";

export interface WriteSiteOptions extends RegisterOptions, KeepGoingOptions {
  /** The site's folder. By default `build/site` in the register. */
  output?: string;
  /** Where the site is published, for the URLs in its register.json. The pages work anywhere. */
  baseUrl?: string;
  /** The address of an OGC bblocks-viewer, to be loaded in place of our pages. */
  viewer?: string;
  /** Whether the examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
}

export interface WriteSiteResult extends WriteResult {
  /** Absolute. */
  folder: string;
  /** The paths of the register's blocks, and of those that fail a check. */
  blocks: string[];
  failed: string[];
  /** With `keepGoing`, the blocks whose pages show their errors in place of a schema. Those are in `diagnostics`. */
  skipped: string[];
  /** What was in the folder and is no part of the site. */
  removed: string[];
  /** The size of all its files. */
  bytes: number;
}

function noBaseUrl(): Diagnostic {
  const message = "no base URL is set, so the viewer works only if the site stands at the top of its host";
  return warning("no-base-url", message, { hint: "give --base-url, or set kit.base-url" });
}

/** A block that is skipped has failed, also where its examples pass, and its page says why. */
function withSkipped(checked: CheckedBlock[], { skipped, faults }: Sound): CheckedBlock[] {
  return checked.map((it) => {
    if (!skipped.includes(it.block)) return it;
    const own = faults.filter(({ block }) => block === it.block.path);
    return { ...it, passed: false, diagnostics: distinct([...it.diagnostics, ...own]) };
  });
}

/** `bblocks site`: builds and checks the register in memory, and writes nothing but the site's folder. */
export async function writeSite(options: WriteSiteOptions = {}): Promise<WriteSiteResult> {
  const baseUrl = options.baseUrl === undefined ? undefined : folderUrlOf(options.baseUrl, "--base-url");
  const viewerUrl = options.viewer === undefined ? undefined : folderUrlOf(options.viewer, "--viewer");
  const register = openRegister(options);
  const folder = options.output === undefined ? join(register.root, "build", "site") : resolve(options.output);
  requireOwnFolder(register, folder);
  const plan = await planSound(register, register.select(), options, (blocks, unbuilt) =>
    planBuild(register, blocks, { forSite: true, unbuilt }),
  );
  const { linked, skipped, generated } = plan;
  const diagnostics = [...plan.warnings, ...generated.diagnostics];
  throwOnErrors(diagnostics);

  const { checkBlocks, verdictsOf } = await import("./shared/verdicts.js");
  const { openSite, pageFiles, registerFiles, registerJsonOf, reportFiles } = await import("../emit/site/plan-site.js");
  const { viewerFiles } = await import("../emit/site/viewer.js");
  const checked = withSkipped(await checkBlocks(register, register.blocks, options), plan);
  const registerJson = await planRegisterJson(register, { baseUrl, unbuilt: skipped });
  const verdicts = verdictsOf(register, checked);
  const site = await openSite({
    register,
    linked,
    skipped,
    generated: generated.files,
    registerJson,
    verdicts,
    output: folder,
  });

  // The viewer would read a relative URL against its page, not against register.json.
  const viewerBase = registerJson.baseUrl ?? "/";
  if (viewerUrl !== undefined && registerJson.baseUrl === undefined) diagnostics.push(noBaseUrl());
  const files =
    viewerUrl === undefined
      ? [...registerFiles(site, registerJsonOf(site, registerJson.baseUrl)), ...pageFiles(site)]
      : viewerFiles(site, registerJsonOf(site, viewerBase), viewerUrl, viewerBase);
  const published = new Map([...files, ...reportFiles(site)]);
  for (const [path, make] of published) {
    published.set(path, async () => register.store.credentials.removeFrom(await make()));
  }
  const summary = await writeSiteFolder(folder, published, register.root);
  return {
    ...summary,
    folder,
    blocks: register.blocks.map(({ path }) => path),
    failed: checked.filter(({ passed }) => !passed).map(({ block }) => block.path),
    skipped: skipped.map(({ path }) => path),
    diagnostics: distinct([...register.warnings, ...diagnostics, ...site.warnings, ...plan.faults]),
  };
}
