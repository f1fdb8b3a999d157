import type { Jq } from "jq-wasm";
import { LIMITS } from "../../diagnostics/limits.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { type Program, placeInProgram, programFailed } from "../../rdf/transform/program.js";
import { parseDocument } from "../../source/parse.js";
import { finishesWithin } from "../../source/time-limit.js";

const BYTES_A_SECOND = 1_000_000;

/** jq itself, as WebAssembly. It sees no file, no variable of the environment and no network. */
let instance: Promise<Jq> | undefined;

/** The text of each output. Throws a `BblocksError` that has a place in the program. */
async function runJq(program: Program, input: string): Promise<string[]> {
  instance ??= import("jq-wasm").then(({ loadJq }) => loadJq());
  const jq = await instance;
  const { text } = program.source;
  const seconds = LIMITS.checkSeconds + Math.floor(input.length / BYTES_A_SECOND);
  let result: ReturnType<Jq["raw"]> | undefined;
  let cause = `it was stopped after ${seconds} s`;
  try {
    finishesWithin(seconds, () => {
      // The space keeps a program that starts with "-" from being read as an option.
      result = jq.raw(input, ` ${text}`, ["--compact-output"]);
    });
  } catch {
    cause = "it ran out of memory";
  }
  if (!result) {
    instance = undefined;
    throw programFailed(program, cause);
  }
  const { stdout, stderr, exitCode } = result;
  if (exitCode === 0) return stdout.split("\n").filter(Boolean);
  const said = stderr.split("\n").find((line) => line.startsWith("jq: error")) ?? stderr;
  const [, message = said, line, column] =
    /^jq: error(?: \(at [^)]*\))?:? (.*?)(?: at <top-level>, line (\d+), column (\d+):)?$/s.exec(said) ?? [];
  const before = text.split("\n").slice(0, Number(line ?? 1) - 1);
  const offset = before.reduce((sum, it) => sum + it.length + 1, Number(column ?? 1) - (line === "1" ? 2 : 1));
  throw programFailed(
    program,
    message || `it ended with status ${exitCode}`,
    placeInProgram(program, Math.max(offset, 0)),
  );
}

/** A whole JSON file goes to jq as it is written, so that `1.0` stays a double. */
function textOf(document: ParsedDocument): string {
  const { text, value } = document;
  try {
    if (/\.0+\b/.test(text) && JSON.stringify(JSON.parse(text)) === JSON.stringify(value)) return text;
  } catch {
    // It is YAML, or has a flaw that jq would refuse.
  }
  return stringifyJson(value);
}

/** The first output of a jq program. A place in it is the nearest one of the document that went in. */
export async function applyJq(program: Program, document: ParsedDocument): Promise<ParsedDocument> {
  const [text] = await runJq(program, textOf(document));
  if (text === undefined) throw programFailed(program, `it gives no output for ${document.file}`);
  const { url, file, path, place } = document;
  return { ...parseDocument({ url, file, path, text }, { syntax: "json" }), place };
}
