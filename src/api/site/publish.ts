// The order in which a site is written: the generated files, the pages, and at last the register's own files.
import { type Diagnostic, throwOnErrors, warning } from "../../diagnostics/diagnostic.js";
import { type Elsewhere, planBuild } from "../../emit/plan-build.js";
import { REGISTER_JSON } from "../../emit/published-layout.js";
import { planRegisterJson } from "../../emit/register-json/generate.js";
import { startOf } from "../../emit/site/block/code-panel.js";
import { compacted, hasForms, openSite, pageFiles, registerJsonOf, reportFiles } from "../../emit/site/plan-site.js";
import { Site } from "../../emit/site/site.js";
import { SiteFolder } from "../../emit/site/site-folder.js";
import { viewerFiles } from "../../emit/site/viewer.js";
import { stringifyJson } from "../../json/stringify.js";
import { openRegister } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { readBytes } from "../../source/read-file.js";
import type { Content } from "../../source/write-files.js";
import { planSound } from "../build/keep-going.js";
import { type BlockChecks, checkBlocks, verdictsOf } from "../shared/verdicts.js";
import type { ChecksThread } from "./checks-thread.js";
import type { WriteSiteOptions, WriteSiteResult } from "./options.js";
import { outputsInShares, sharesOf } from "./outputs-in-shares.js";
import { type Built, PageWriter } from "./write-pages.js";

/** With an absolute `output`, and addresses that have been checked. */
type Job = WriteSiteOptions & { output: string };
type Published = Omit<WriteSiteResult, "folder" | "blocks">;

interface Plan {
  /** It has no verdicts yet. */
  site: Site;
  broken: Built["broken"];
  diagnostics: Diagnostic[];
}

/** Throws for a fault that stops the site. Nothing is written before. */
async function planSite(register: Register, job: Job, secondThread?: Elsewhere): Promise<Plan> {
  const { linked, skipped, generated, warnings, faults } = await planSound(
    register,
    register.select(),
    job,
    (blocks, unbuilt) => planBuild(register, blocks, { forSite: true, unbuilt, secondThread }),
  );
  const diagnostics = [...warnings, ...generated.diagnostics];
  throwOnErrors(diagnostics);
  const registerJson = await planRegisterJson(register, { baseUrl: job.baseUrl, unbuilt: skipped });
  const verdicts = verdictsOf(register, []);
  const site = await openSite({
    register,
    linked,
    skipped,
    generated: generated.files,
    registerJson,
    verdicts,
    output: job.output,
  });
  const broken = new Map(skipped.map(({ path }) => [path, faults.filter(({ block }) => block === path)]));
  return { site, broken, diagnostics: [...register.warnings, ...diagnostics, ...site.warnings, ...faults] };
}

/** Clears the folder and writes the generated files. Pages then quote them from there. */
function writeGenerated({ site, broken }: Plan, { output }: Job): Built {
  const { register, parts } = site;
  const { copied, dependencies, registerJson } = parts;
  const paths = [
    ...copied.keys(),
    ...parts.generated.keys(),
    REGISTER_JSON,
    ...pageFiles(site).keys(),
    ...reportFiles(site).keys(),
  ];
  const folder = new SiteFolder(output, paths, register.root);
  folder.hideSecretsOf(register);
  const [generated, starts] = [new Map<string, () => Content>(), new Map<string, Content>()];
  for (const [path, make] of parts.generated) {
    generated.set(path, folder.readerOf(path));
    if (path === REGISTER_JSON) continue;
    const content = make();
    folder.put(path, compacted(path, content));
    const start = startOf(content);
    if (start) starts.set(path, start);
  }
  folder.put(REGISTER_JSON, stringifyJson(registerJsonOf(site, registerJson.baseUrl)));
  return { folder, parts: { copied, generated, starts, dependencies, registerJson }, broken, hasForms: hasForms(site) };
}

function resultOf(
  { folder, broken }: Pick<Built, "folder" | "broken">,
  checks: BlockChecks[],
  diagnostics: Diagnostic[],
): Published {
  const failed = checks.filter(({ passed }) => !passed).map(({ path }) => path);
  return { ...folder.summary, failed, skipped: [...broken.keys()], diagnostics };
}

/** The register's own files come last, when every secret in them is known. */
async function finish(
  register: Register,
  built: Built,
  pages: PageWriter,
  diagnostics: Diagnostic[],
): Promise<Published> {
  await pages.writeCommon(register);
  for (const [path, file] of built.parts.copied) {
    if (!built.folder.has(path)) built.folder.put(path, readBytes(file, register.store.nameOf(file)));
  }
  return resultOf(built, pages.checks, [...diagnostics, ...pages.warnings]);
}

function noBaseUrl(): Diagnostic {
  const message = "no base URL is set, so the viewer works only if the site stands at the top of its host";
  return warning("no-base-url", message, { hint: "give --base-url, or set kit.base-url" });
}

async function publishForViewer(
  plan: Plan,
  checks: BlockChecks[],
  viewer: string,
  { output }: Job,
): Promise<Published> {
  const { register, parts } = plan.site;
  const site = new Site({ ...parts, verdicts: verdictsOf(register, checks) });
  // The viewer would read a relative URL against its page, not against register.json.
  const { baseUrl } = parts.registerJson;
  const base = baseUrl ?? "/";
  const files = new Map([...viewerFiles(site, registerJsonOf(site, base), viewer, base), ...reportFiles(site)]);
  const folder = new SiteFolder(output, files.keys(), register.root);
  folder.hideSecretsOf(register);
  await folder.write(files);
  const diagnostics = [...plan.diagnostics, ...(baseUrl ? [] : [noBaseUrl()]), ...register.warnings, ...site.warnings];
  return resultOf({ folder, broken: plan.broken }, checks, diagnostics);
}

export async function publishWhole(register: Register, job: Job, thread?: ChecksThread): Promise<Published> {
  const plan = await planSite(register, job);
  const { blocks } = register;
  const checks = async (): Promise<BlockChecks[]> => {
    const answer = plan.broken.size === 0 ? await thread?.answer : undefined;
    const isOfTheseBlocks =
      answer?.checks.map(({ path }) => path).join("\n") === blocks.map(({ path }) => path).join("\n");
    if (!answer || !isOfTheseBlocks) return checkBlocks(register, blocks, job, plan.broken);
    plan.diagnostics.push(...answer.warnings);
    return answer.checks;
  };
  if (job.viewer !== undefined) return publishForViewer(plan, await checks(), job.viewer, job);
  const built = writeGenerated(plan, job);
  const pages = new PageWriter(built);
  await pages.writeBlocks(register, blocks, checks);
  return finish(register, built, pages, plan.diagnostics);
}

async function buildApart(job: Job, size: number): Promise<[Built, Diagnostic[]]> {
  const plan = await planSite(openRegister(job), job, outputsInShares(job, size));
  return [writeGenerated(plan, job), plan.diagnostics];
}

async function writeShare(pages: PageWriter, { broken }: Built, job: Job, paths: ReadonlySet<string>): Promise<void> {
  const register = openRegister(job);
  const blocks = register.blocks.filter(({ path }) => paths.has(path));
  await pages.writeBlocks(register, blocks, () => checkBlocks(register, blocks, job, broken));
}

/** The same site. The build, and each share of the blocks, opens the register anew, and lets go of all it worked out. */
export async function publishInShares(register: Register, job: Job, size: number): Promise<Published> {
  const [built, diagnostics] = await buildApart(job, size);
  const pages = new PageWriter(built);
  const paths = register.blocks.map(({ path }) => path);
  for (const share of sharesOf(paths, size)) await writeShare(pages, built, job, new Set(share));
  return finish(register, built, pages, diagnostics);
}
