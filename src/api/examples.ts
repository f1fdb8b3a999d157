import { resolve } from "node:path";
import {
  BASELINE_FILE,
  baselineText,
  compareWithBaseline,
  faultsOf,
  readBaseline,
} from "../check/examples/baseline.js";
import type { BaselineComparison, BaselineFault, ExampleResult } from "../check/examples/result.js";
import { layoutOnDisk } from "../check/report/links.js";
import { BblocksError, type Diagnostic, diagnosticsOf, distinct, error } from "../diagnostics/diagnostic.js";
import { REPORT_HTML, REPORT_JSON } from "../emit/published-layout.js";
import { stringifyJson } from "../json/stringify.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import { isFile } from "../source/read-file.js";
import { type OutputFile, writeFiles } from "../source/write-files.js";
import { resultOf } from "./shared/example-result.js";

export interface ExamplesOptions extends RegisterOptions {
  /** Only the blocks whose path holds this text. The reports under `build/tests/` are then left as they are. */
  filter?: string;
  /** True by default. */
  shacl?: boolean;
  /** A SHACL Warning fails too. */
  strict?: boolean;
  /** Assert `format`. */
  formats?: boolean;
  /** Mend slips of form in the examples first. Tests that have to fail are left alone. */
  fix?: boolean;
  /** Where to write JUnit XML. */
  junit?: string;
  /** A file of known faults, to compare this run's with. */
  baseline?: string;
  /** Write this run's faults to `baseline`, which then defaults to `examples-baseline.json` in the register's root. */
  updateBaseline?: boolean;
  onProgress?(done: number, total: number, block: string): void;
}

export interface ExamplesResult {
  results: ExampleResult[];
  /** About the register's own files. An error here means that something could not be checked, or not be written. */
  diagnostics: Diagnostic[];
  /** The reports that have changed, relative to the register's root. */
  written: string[];
  /** With `baseline` or `updateBaseline`: how this run differs from the file as it was. */
  baseline?: BaselineComparison;
  /** With `fix`: a note for each edit. Their places are those before the edits. */
  repairs?: Diagnostic[];
}

function knownFaults(register: Register, path: string, mayBeMissing: boolean): BaselineFault[] {
  if (isFile(path)) return readBaseline(register.store.read(path));
  if (mayBeMissing) return [];
  const details = { file: register.store.nameOf(path), hint: "add --update-baseline once, and commit the file" };
  throw new BblocksError(error("file-missing", "the baseline does not exist", details));
}

/** `bblocks examples`: checks every example and test resource, and writes the reports. A broken block hides no other. */
export async function validateExamples(options: ExamplesOptions = {}): Promise<ExamplesResult> {
  let register = openRegister(options);
  const { checkExamples } = await import("../check/examples/check-examples.js");
  const { updateBaseline = false } = options;
  const path = options.baseline === undefined ? resolve(register.root, BASELINE_FILE) : resolve(options.baseline);
  const listed =
    options.baseline !== undefined || updateBaseline ? knownFaults(register, path, updateBaseline) : undefined;
  const mended = options.fix
    ? await (await import("../check/examples/mend-examples.js")).mendExamples(
        register,
        register.select(options.filter),
        options,
      )
    : undefined;
  // The verdicts are those of the files as they were written.
  if (mended?.repairs.length) register = openRegister(options);
  const blocks = register.select(options.filter);
  const checked = await checkExamples(register, blocks, options);
  const files: OutputFile[] = [];
  let baseline: BaselineComparison | undefined;
  if (listed) {
    const found = faultsOf(register, checked);
    const chosen = options.filter ? new Set(blocks.map((block) => block.path)) : undefined;
    const scope = { blocks: chosen, shacl: options.shacl !== false, strict: checked.strict };
    const { unseen, ...comparison } = compareWithBaseline(listed, found, scope);
    baseline = { file: register.store.nameOf(path), ...comparison };
    const content = (): string => baselineText([...found.values(), ...unseen]);
    if (updateBaseline) files.push({ path, content, isChosen: options.baseline !== undefined });
  }
  if (options.junit !== undefined) {
    const { junitXml } = await import("../check/examples/junit.js");
    files.push({ path: resolve(options.junit), content: () => junitXml(checked), isChosen: true });
  }
  if (!options.filter) {
    const { reportJson } = await import("../check/report/report-json.js");
    const { reportHtml } = await import("../check/report/report-html.js");
    const json = reportJson(register, checked);
    const html = await reportHtml(json, layoutOnDisk(register, resolve(register.root, REPORT_HTML)));
    files.push({ path: resolve(register.root, REPORT_JSON), content: () => stringifyJson(json) });
    files.push({ path: resolve(register.root, REPORT_HTML), content: () => html });
  }
  const diagnostics = [...register.warnings, ...checked.diagnostics, ...checked.blocks.flatMap((it) => it.diagnostics)];
  diagnostics.push(...(mended?.diagnostics ?? []));
  const written = files.flatMap((file) => {
    try {
      return writeFiles([file], register.root).written;
    } catch (thrown) {
      // The results are worth having in a read-only checkout too.
      diagnostics.push(...diagnosticsOf(thrown));
      return [];
    }
  });
  return {
    results: checked.blocks.flatMap((it) => it.results).map(resultOf),
    diagnostics: distinct(diagnostics),
    written,
    ...(baseline && { baseline }),
    ...(mended && { repairs: mended.repairs }),
  };
}
