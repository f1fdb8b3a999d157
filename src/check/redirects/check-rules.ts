import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, info, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import { readExisting } from "../../emit/register-json/existing.js";
import type { Register } from "../../register/register.js";
import { decodeText, detectEncoding } from "../../source/encoding.js";
import { readBytes } from "../../source/read-file.js";
import { toBytes } from "./bytes.js";
import { type Case, casesOf, findMissingTargets, findUnredirected, reportByRule } from "./cases.js";
import { clientsOf } from "./clients.js";
import { conformanceUrisOf, inferHome, pathUnder } from "./conformance-paths.js";
import { findHiddenRules } from "./hidden-rules.js";
import type { Htaccess } from "./htaccess.js";
import { Published } from "./published.js";
import { readHtaccess } from "./read-htaccess.js";
import { samplePaths } from "./sample-paths.js";
import type { Scene } from "./scene.js";
import { withinTimeLimit } from "./time-limit.js";

/** Stands for a server whose address nobody gave. It is never asked. */
const UNKNOWN_HOST = "https://host.invalid";

export interface CheckedRules {
  scene: Scene;
  /** The address of the file's folder, where it was given or could be inferred. */
  base?: string;
  cases: Case[];
  diagnostics: Diagnostic[];
}

/** Apache does not mind a maintainer's name in a legacy code page. */
function withAsciiComments(bytes: Buffer): Buffer {
  const text = bytes.toString("latin1").replace(/^[ \t]*#.*/gm, (comment) => comment.replace(/[^ -~]/g, " "));
  return Buffer.from(text, "latin1");
}

function loadHtaccess(path: string, file: string, diagnostics: Diagnostic[]): Htaccess {
  const bytes = readBytes(path, file);
  const { name, markLength } = detectEncoding(bytes);
  if (name !== "utf-8" || markLength > 0) {
    const message = `Apache cannot read a file ${name === "utf-8" ? "with a byte-order mark" : `in ${name.toUpperCase()}`}`;
    diagnostics.push(warning("encoding", message, { file, line: 1, column: 1, hint: "save it as plain UTF-8" }));
  }
  const text = decodeText(name === "utf-8" ? withAsciiComments(bytes) : bytes, file);
  return readHtaccess({ url: pathToFileURL(path).href, file, text }, diagnostics);
}

function publishedOf(register: Register, given: string | undefined, diagnostics: Diagnostic[]): Published | undefined {
  const hasBlocks = register.blocks.length > 0;
  const baseUrl = hasBlocks ? (given ?? register.settings.baseUrl ?? readExisting(register).baseUrl) : undefined;
  if (baseUrl !== undefined) return new Published(register, baseUrl);
  const [cause, hint] = hasBlocks
    ? ["the register's base URL is not known", "set kit.base-url, or give --base-url"]
    : ["there is no register with blocks here", "give its folder with --root"];
  diagnostics.push(warning("redirect-unchecked", `${cause}, so no target is compared with its files`, { hint }));
  return undefined;
}

/** Rules whose answer is unknown for a reason that reading them alone does not show. */
function reportUnknowns(cases: Case[], diagnostics: Diagnostic[]): void {
  const rules = new Set(cases.flatMap(({ status, rules }) => (status === "unknown" ? (rules.at(-1) ?? []) : [])));
  for (const { pattern, conditions, isModelled, substitution, status, place } of rules) {
    if (!pattern || !isModelled || conditions.some((it) => !it.pattern || /env:/i.test(it.input))) continue;
    const [message, hint] =
      status === undefined
        ? ["what the server does with this rewritten path is not modelled", "for a redirect, add [R=303]"]
        : [`the target "${substitution}" does not come out as an address`, "give a whole URL, or set RewriteBase"];
    diagnostics.push(warning("directive-unmodelled", message, { ...place, hint }));
  }
}

/** Predicts the redirects of a .htaccess and checks them against the register, with no network. */
export async function checkRules(
  register: Register,
  path: string,
  given: { base?: string; baseUrl?: string },
): Promise<CheckedRules> {
  const diagnostics: Diagnostic[] = [];
  const file = register.store.nameOf(path);
  const htaccess = loadHtaccess(path, file, diagnostics);
  const limited = <T>(task: () => T): T => withinTimeLimit(task, () => ({ file }));

  const places = await conformanceUrisOf(register, diagnostics);
  const uris = [...places.keys()];
  // A test server at --base stands in for the host that the URIs name.
  const isHome = uris.some((uri) => given.base !== undefined && pathUnder(given.base, uri) !== undefined);
  const folderName = basename(given.base === undefined ? dirname(path) : new URL(given.base).pathname);
  const home = isHome ? given.base : limited(() => inferHome(htaccess, uris, folderName));
  const located = [...places].flatMap(([uri, place]) => {
    const under = home === undefined ? undefined : pathUnder(home, uri);
    return under === undefined ? [] : { uri, place, under, path: toBytes(under) };
  });
  if (located.length === 0 && uris.length > 0) {
    const message = `the rules fit none of the register's ${count(uris.length, "conformance URI")}, such as ${uris[0]}`;
    diagnostics.push(
      info("redirect-missing", message, { file, hint: "--base gives the address of the file's folder" }),
    );
  }

  const base = given.base ?? home;
  const scene: Scene = {
    htaccess,
    base: new URL(base ?? UNKNOWN_HOST + (htaccess.rewriteBase ?? "/")),
    clients: limited(() => clientsOf(htaccess)),
    blocks: register.blocks,
    conformancePaths: located.map(({ under }) => under),
    published: publishedOf(register, given.baseUrl, diagnostics),
  };
  const samples = samplePaths(scene);
  const cases = samples.flatMap((sample) => casesOf(scene, sample, file));
  const reached = new Set(cases.flatMap(({ rules }) => rules));
  const suspects = htaccess.isEngineOn ? htaccess.rules.filter((rule) => !reached.has(rule)) : [];
  reportUnknowns(cases, diagnostics);
  diagnostics.push(
    ...findUnredirected(located, cases),
    ...findHiddenRules(htaccess, suspects, { ...scene, known: samples.map((sample) => sample.path) }),
    ...reportByRule("redirect-target-missing", findMissingTargets(scene, cases), file),
  );
  return { scene, base, cases, diagnostics };
}
