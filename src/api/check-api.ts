import { join, resolve } from "node:path";
import type { ClassResult } from "../check/api/check-classes.js";
import { type Diagnostic, failsCheck, usageError } from "../diagnostics/diagnostic.js";
import { openRegister, openRegisterAround, type RegisterOptions } from "../register/open-register.js";
import { writeFiles } from "../source/write-files.js";

export interface CheckApiOptions extends RegisterOptions {
  /** The path or URL of a `conformsTo` list; by default the one that a landing page links to. */
  conformance?: string;
  /** The URIs of more classes. */
  classes?: string[];
  /** The name of an `api` block to check against. */
  profile?: string;
  /** Fetch a few resources by GET, and validate their bodies. */
  responses?: boolean;
  /** Let a warning fail too. */
  strict?: boolean;
  /** A file to write JUnit XML to. */
  junit?: string;
}

export interface CheckApiResult {
  /** "undecided" where nothing fails, but no class is met, or one that was asked for by name is not checked. */
  verdict: "passed" | "failed" | "undecided";
  classes: ClassResult[];
  /** About the definition as a whole. */
  diagnostics: Diagnostic[];
}

/**
 * `bblocks check-api`: says of each conformance class whether an API meets it.
 * @param location an OpenAPI document's path or URL, or the URL of a landing page
 */
export async function checkApi(location: string, options: CheckApiOptions = {}): Promise<CheckApiResult> {
  const { profile, responses, strict, junit } = options;
  const register =
    profile === undefined ? openRegisterAround(join(process.cwd(), "-"), options) : openRegister(options);
  const { Classes, checkClasses, readTarget } = await import("../check/api/index.js");
  const known = new Classes(register);
  const named = new Map((options.classes ?? []).map((uri) => [uri, known.find(uri)]));
  if (profile !== undefined) {
    const block = register.find(profile);
    const rules = known.of(block);
    if (!rules) throw usageError(`${block.path} is no api block`, 'it needs an openapi.yaml, and the itemClass "api"');
    named.set(rules.uris[0] as string, rules);
  }
  const target = await readTarget(register.store, location, options.conformance);
  const given = new Map([
    ...[...(target.declared?.keys() ?? [])].map((uri) => [uri, known.find(uri)] as const),
    ...named,
  ]);
  if (given.size === 0)
    throw usageError(
      "there is no class to check",
      "give --conformance, --class or --profile, or the URL of a landing page",
    );
  if (responses && target.landingPage === undefined)
    throw usageError("--responses needs a server to ask", "give the URL of its landing page");

  const found = await checkClasses(register, target, {
    classes: known,
    given,
    sampleAt: responses ? target.landingPage : undefined,
  });
  const { classes } = found;
  const diagnostics = [...register.warnings, ...found.diagnostics];
  const fails = [diagnostics, ...classes.map((it) => it.diagnostics)].flat().some((it) => failsCheck(it, strict));
  const isDecided =
    classes.some(({ status }) => status === "met") &&
    classes.every(({ uri, status }) => status === "met" || !named.has(uri));
  if (junit !== undefined) {
    const { junitOf } = await import("../check/api/junit.js");
    writeFiles(
      [{ path: resolve(junit), content: () => junitOf(classes, diagnostics, strict), isChosen: true }],
      register.root,
    );
  }
  return { verdict: fails ? "failed" : isDecided ? "passed" : "undecided", classes, diagnostics };
}
