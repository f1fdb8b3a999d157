import { dirname, join, resolve } from "node:path";
import type { RecordResult } from "../check/records/check-batch.js";
import type { RecordCheckOptions } from "../check/records/record-checker.js";
import { type CommonFault, type NameCount, type ProfileCount, Tally } from "../check/records/tally.js";
import { BblocksError, type Diagnostic, distinct, error, usageError } from "../diagnostics/diagnostic.js";
import type { InputOptions } from "../records/input-options.js";
import { DEFAULT_SOURCES, findRoot } from "../register/locate.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { isInside } from "../source/paths.js";
import { isFolder } from "../source/read-file.js";

export type { RecordResult };

export interface ValidateOptions extends RegisterOptions, RecordCheckOptions, InputOptions {
  /** The register's root or its sources folder, in place of `root` and `sources`. */
  schemaRoot?: string;
  /** Take the items of a top-level array as records. */
  each?: boolean;
  /** Mend slips of form in the files first. What remains is reported. */
  fix?: boolean;
  /** How many threads may check records, the calling one included; 1 by default. A small run starts none. */
  jobs?: number;
  /** Takes each result in turn. The results are then not kept, and memory stays flat. */
  onRecord?(result: RecordResult): void | Promise<void>;
}

export interface ValidateResult {
  /** Empty with `onRecord`. */
  records: RecordResult[];
  valid: number;
  invalid: number;
  /** Each record counts once, under its own profile. */
  profiles: ProfileCount[];
  /** Each record counts under every profile that it was checked against, with that profile's verdict. */
  declaredProfiles: ProfileCount[];
  /** The declared URIs that were not checked. */
  unchecked: NameCount[];
  /** With `detect`: the profiles that records could declare, and do not. */
  fits: NameCount[];
  commonestFaults: CommonFault[];
  /** About the register and the files. An error here means that something could not be read or resolved. */
  diagnostics: Diagnostic[];
}

function registerOptionsOf(options: ValidateOptions): RegisterOptions {
  if (options.schemaRoot === undefined) return options;
  const folder = resolve(options.schemaRoot);
  if (!isFolder(folder)) throw new BblocksError(error("no-register", `"${options.schemaRoot}" is not a folder`));
  const root = findRoot(folder, options.sources);
  const isUsual =
    root === folder || (root !== undefined && isInside(join(root, options.sources ?? DEFAULT_SOURCES), folder));
  return isUsual ? { ...options, root } : { ...options, root: dirname(folder), sources: folder };
}

/** `bblocks validate`: checks records, each against its profile. A record that cannot be read stops no other. */
export async function validateRecords(options: ValidateOptions): Promise<ValidateResult> {
  const records: RecordResult[] = [];
  const { files, dir, stdin, jobs = 1, onRecord = (result) => void records.push(result), ...rest } = options;
  if (!(Number.isInteger(jobs) && jobs >= 1)) throw usageError(`jobs has to be a whole number from 1, not ${jobs}`);
  if (rest.fix && files?.includes("-"))
    throw usageError(
      "--fix edits files in place, and stdin is none",
      "`bblocks frame --fix -` prints the mended record",
    );
  const setup = { ...rest, ...registerOptionsOf(rest) };
  const register = openRegister(setup);
  const [{ RecordChecker }, { Harvest }, { pathsOf, readRecords }] = await Promise.all([
    import("../check/records/record-checker.js"),
    import("../check/records/harvest.js"),
    import("../records/inputs.js"),
  ]);
  const checker = await RecordChecker.open(register, setup);
  const tally = new Tally();
  const counts = { valid: 0, invalid: 0 };
  const ofRegister: Diagnostic[][] = [];
  const faults: Diagnostic[] = [];
  const fixer = setup.fix
    ? new (await import("../check/records/fixer.js")).Fixer(checker, register, setup.each)
    : undefined;
  const takeAll = async (results: RecordResult[]): Promise<void> => {
    for (const result of results) {
      fixer?.annotate(result);
      tally.add(result);
      counts[result.valid ? "valid" : "invalid"]++;
      await onRecord(result);
    }
  };
  const harvest = new Harvest(checker, setup, jobs, ({ results, news }) => {
    for (const [at, list] of news.entries()) {
      if (list.length > 0) ofRegister[at] = distinct([...(ofRegister[at] ?? []), ...list]);
    }
    return takeAll(results);
  });
  const { each, frame } = setup;
  const reading = { stdin, each, frame, refusalOfArray: frame ? undefined : checker.refusalOfArray.bind(checker) };
  try {
    for await (const path of pathsOf({ files, dir, frame }, faults)) {
      if (path !== "-" && isFolder(path)) {
        const { checkZarrStore } = await import("../check/zarr/check-store.js");
        await harvest.drain();
        const store = await checkZarrStore(register, path, setup);
        faults.push(...store.diagnostics);
        await takeAll(store.results);
        continue;
      }
      if (fixer) {
        await harvest.drain();
        await fixer.fix(path, faults);
      }
      for await (const record of readRecords(path, register.root, reading, faults)) await harvest.add(record);
    }
    await harvest.drain();
  } finally {
    await harvest.close();
  }
  const diagnostics = distinct([...ofRegister.flat(), ...faults]);
  const { profiles, declared: declaredProfiles, unchecked, fits, commonest: commonestFaults } = tally;
  return { records, ...counts, profiles, declaredProfiles, unchecked, fits, commonestFaults, diagnostics };
}
