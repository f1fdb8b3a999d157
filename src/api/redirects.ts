import { resolve } from "node:path";
import type { OnProgress } from "../check/redirects/ask-servers.js";
import type { CheckedRules } from "../check/redirects/check-rules.js";
import type { Redirect } from "../check/redirects/redirect-list.js";
import { type Diagnostic, diagnosticToJson, distinct, failsCheck, usageError } from "../diagnostics/diagnostic.js";
import { folderUrlOf } from "../emit/published-layout.js";
import { findRoot } from "../register/locate.js";
import { openRegister, openRegisterAround, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import { writeAtomically } from "../source/write-files.js";

export interface RedirectsOptions extends RegisterOptions {
  /** The address of the folder that holds the file. By default it is inferred from the conformance URIs. */
  base?: string;
  /** Where the register is published. By default `kit.base-url`, or else that of `build/register.json`. */
  baseUrl?: string;
  /** Check that each target answers. */
  follow?: boolean;
  /** Compare the redirects of the server at `base`. */
  live?: boolean;
  /** Warnings fail too. */
  strict?: boolean;
  /** `text` holds JSON. */
  json?: boolean;
  /** A file to write `text` to. */
  output?: string;
  /** Called after each request of `follow` and `live`. */
  onProgress?(done: number, total: number): void;
}

export interface RedirectsResult {
  passed: boolean;
  /** The address of the file's folder; null where it is not known. */
  base: string | null;
  redirects: Redirect[];
  diagnostics: Diagnostic[];
  /** The list as the command prints it. */
  text: string;
}

const DEFAULT_TIMEOUT = 10;

function checkOptions(path: string, { base, live, follow, offline, output }: RedirectsOptions): void {
  if (live && base === undefined)
    throw usageError("--live needs --base, the server to ask", "such as https://example.org/id/");
  if (offline && (live || follow)) throw usageError(`--${live ? "live" : "follow"} and --offline do not go together`);
  if (output !== undefined && resolve(output) === path) throw usageError("the output would overwrite the .htaccess");
}

/** The file often lives in another repository, so the register of the working directory comes first. */
function registerFor(path: string, options: RedirectsOptions): Register {
  const hasRoot = options.root !== undefined || findRoot(process.cwd(), options.sources) !== undefined;
  const offline = { ...options, offline: true };
  return hasRoot ? openRegister(offline) : openRegisterAround(path, offline);
}

/** Adds what the servers say to `redirects`, which are in the order of the cases. */
async function askServers(
  register: Register,
  { scene, cases }: CheckedRules,
  redirects: Redirect[],
  options: RedirectsOptions & { file: string; onProgress?: OnProgress },
): Promise<Diagnostic[]> {
  const { compareLive, followTargets } = await import("../check/redirects/ask-servers.js");
  const { reportByRule } = await import("../check/redirects/cases.js");
  const { Prober } = await import("../check/redirects/prober.js");
  const prober = new Prober(options.timeout ?? register.settings.timeout ?? DEFAULT_TIMEOUT);
  try {
    const { store } = register;
    const live = options.live ? await compareLive(scene, cases, prober, options.onProgress) : undefined;
    const followed = options.follow
      ? await followTargets(scene, cases, { prober, store }, options.onProgress)
      : undefined;
    for (const [index, at] of cases.entries()) {
      const replies = { live: live?.replies.get(at), followed: followed?.replies.get(at.location ?? "") };
      Object.assign(redirects[index] as Redirect, replies);
    }
    return [
      ...reportByRule("redirect-differs", live?.findings ?? [], options.file),
      ...reportByRule("redirect-target-fails", followed?.findings ?? [], options.file),
    ];
  } finally {
    prober.close();
  }
}

/** `bblocks redirects`: what a .htaccess answers for the register's addresses, and what is wrong with that. */
export async function checkRedirects(htaccess: string, options: RedirectsOptions = {}): Promise<RedirectsResult> {
  const path = resolve(htaccess);
  checkOptions(path, options);
  const given = {
    base: options.base === undefined ? undefined : folderUrlOf(options.base, "--base"),
    baseUrl: options.baseUrl === undefined ? undefined : folderUrlOf(options.baseUrl, "--base-url"),
  };
  const register = registerFor(path, options);
  const { checkRules } = await import("../check/redirects/check-rules.js");
  const { formatRedirects } = await import("../check/redirects/redirect-list.js");
  const checked = await checkRules(register, path, given);
  const { base = null, scene } = checked;
  const shown = (url: string): string => (base === null ? url.replace(`${scene.base.origin}/`, "/") : url);
  const redirects = checked.cases.map(
    ({ path, client, status, location, rules, sample, faults }): Redirect => ({
      url: shown(scene.base.href + path),
      ...client,
      status,
      target: location === undefined ? null : shown(location),
      line: rules.at(-1)?.place.line ?? null,
      madeUp: sample.variant !== undefined,
      faults,
    }),
  );
  const file = register.store.nameOf(path);
  const online =
    options.live || options.follow ? await askServers(register, checked, redirects, { ...options, file }) : [];

  const diagnostics = distinct([...register.warnings, ...checked.diagnostics, ...online]);
  const passed = !diagnostics.some((it) => failsCheck(it, options.strict));
  const text = options.json
    ? `${JSON.stringify({ passed, base, redirects, diagnostics: diagnostics.map(diagnosticToJson) }, null, 2)}\n`
    : formatRedirects(redirects);
  if (options.output !== undefined) writeAtomically(resolve(options.output), text);
  return { passed, base, redirects, diagnostics, text };
}
