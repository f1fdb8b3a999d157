import { dirname, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { chunksOf, filesUnder, originOf } from "../check/records/inputs.js";
import type { Chunks } from "../check/records/lines.js";
import { type Origin, parseRecord, type ReadRecord, recordsOf } from "../check/records/read-records.js";
import type { RecordCheckOptions } from "../check/records/record-checker.js";
import { type CommonFault, type ProfileCount, Tally } from "../check/records/tally.js";
import { BblocksError, type Diagnostic, diagnosticsOf, distinct, error, isError } from "../diagnostics/diagnostic.js";
import { DEFAULT_SOURCES, findRoot } from "../register/locate.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { decodeText } from "../source/encoding.js";
import { isInside } from "../source/paths.js";
import { isFolder, readBytes } from "../source/read-file.js";

export interface ValidateOptions extends RegisterOptions, RecordCheckOptions {
  /** JSON, JSON Lines or YAML files, and folders. "-" stands for `stdin`. */
  files?: string[];
  /** Folders, searched at any depth for JSON and JSON Lines. */
  dir?: string | string[];
  /** By default the process's. */
  stdin?: Chunks;
  /** The register's root or its sources folder, in place of `root` and `sources`. */
  schemaRoot?: string;
  /** Takes each result in turn. The results are then not kept, and memory stays flat. */
  onRecord?(result: RecordResult): void | Promise<void>;
}

export interface RecordResult {
  file: string;
  /** For a record of JSON Lines. */
  line?: number;
  /** The name of the block that it was checked against. */
  profile: string | null;
  valid: boolean;
  diagnostics: Diagnostic[];
}

export interface ValidateResult {
  /** Empty with `onRecord`. */
  records: RecordResult[];
  valid: number;
  invalid: number;
  profiles: ProfileCount[];
  commonestFaults: CommonFault[];
  /** About the register and the files. An error here means that something could not be read or resolved. */
  diagnostics: Diagnostic[];
}

const RECORDS_A_TURN = 128;

function registerOptionsOf(options: ValidateOptions): RegisterOptions {
  if (options.schemaRoot === undefined) return options;
  const folder = resolve(options.schemaRoot);
  if (!isFolder(folder)) throw new BblocksError(error("no-register", `"${options.schemaRoot}" is not a folder`));
  const root = findRoot(folder, options.sources);
  const isUsual =
    root === folder || (root !== undefined && isInside(join(root, options.sources ?? DEFAULT_SOURCES), folder));
  return isUsual ? { ...options, root } : { ...options, root: dirname(folder), sources: folder };
}

function* pathsOf({ files = [], dir = [] }: ValidateOptions, faults: Diagnostic[]): Generator<string> {
  const folders = [dir].flat();
  for (const [index, path] of [...files, ...folders].entries()) {
    if (index < files.length && (path === "-" || !isFolder(path))) yield path;
    else if (!isFolder(path)) faults.push(error("file-missing", "is not a folder", { file: path }));
    else {
      let isEmpty = true;
      for (const file of filesUnder(path, faults)) {
        isEmpty = false;
        yield file;
      }
      if (isEmpty) faults.push(error("file-missing", "the folder holds no JSON or JSON Lines file", { file: path }));
    }
  }
}

async function* read(origin: Origin, stdin: Chunks | undefined, faults: Diagnostic[]): AsyncGenerator<ReadRecord> {
  const { path, file } = origin;
  try {
    if (path !== undefined && /\.ya?ml(ld)?$/i.test(path))
      yield parseRecord({ ...origin, text: decodeText(readBytes(path, file), file) });
    else yield* recordsOf(path === undefined ? (stdin ?? process.stdin) : chunksOf(origin), origin);
  } catch (thrown) {
    faults.push(...diagnosticsOf(thrown));
    yield { diagnostics: diagnosticsOf(thrown) };
  }
}

/** `bblocks validate`: checks records, each against its profile. A record that cannot be read stops no other. */
export async function validateRecords(options: ValidateOptions): Promise<ValidateResult> {
  const register = openRegister(registerOptionsOf(options));
  const { RecordChecker } = await import("../check/records/record-checker.js");
  const checker = await RecordChecker.open(register, options);
  const records: RecordResult[] = [];
  const { onRecord = (result) => void records.push(result) } = options;
  const faults: Diagnostic[] = [];
  const tally = new Tally();
  const counts = { valid: 0, invalid: 0 };
  for (const path of pathsOf(options, faults)) {
    const origin = path === "-" ? { file: "-", url: pathToFileURL("-").href } : originOf(path, register.root);
    for await (const { line, document, diagnostics: ofReading } of read(origin, options.stdin, faults)) {
      const checked = document && (await checker.check(document));
      const diagnostics = [...ofReading, ...(checked?.diagnostics ?? [])].map((it) => ({
        ...it,
        block: checked?.profile?.path,
      }));
      const [profile, valid] = [checked?.profile?.name ?? null, !diagnostics.some(isError)];
      tally.add(profile, valid, diagnostics);
      counts[valid ? "valid" : "invalid"]++;
      await onRecord({ file: origin.file, ...(line !== undefined && { line }), profile, valid, diagnostics });
      // Lets signals, a closed pipe and the caller's other work through.
      if ((counts.valid + counts.invalid) % RECORDS_A_TURN === 0) await setImmediate();
    }
  }
  const diagnostics = distinct([...checker.diagnostics, ...faults]);
  return { records, ...counts, profiles: tally.profiles, commonestFaults: tally.commonest, diagnostics };
}
