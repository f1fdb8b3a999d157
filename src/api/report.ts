import { dirname, join, resolve } from "node:path";
import { layoutOnDisk, type ReportLayout } from "../check/report/links.js";
import { BblocksError, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import { REPORT_HTML, REPORT_JSON } from "../emit/published-layout.js";
import { findRoot } from "../register/locate.js";
import { openRegister, type RegisterOptions, rootOf } from "../register/open-register.js";
import { isFile } from "../source/read-file.js";
import { DocumentStore } from "../source/store.js";
import { writeFiles } from "../source/write-files.js";

export interface ReportOptions extends RegisterOptions {
  /** Our `report.json` or the OGC pipeline's; by default the register's `build/tests/report.json`. */
  input?: string;
  /** By default the register's `build/tests/report.html`; without a register, `report.html` beside the input. */
  output?: string;
}

export interface ReportResult {
  /** The page, relative to the register's root or else the working directory. */
  file: string;
  /** How many blocks pass and fail by the page's rule. */
  passed: number;
  failed: number;
}

/** A report lies in the `build/tests` of the register that it is about. Of one that does not, only addresses are linked. */
function layoutOf(options: ReportOptions, root: string | undefined, input: string, output: string): ReportLayout {
  const home = resolve(dirname(input), "../..");
  const isAtHome = resolve(home, REPORT_JSON) === input;
  if (!isAtHome && options.root === undefined) return { blocks: new Map() };
  const itsRoot = isAtHome ? home : (root ?? home);
  try {
    return layoutOnDisk(openRegister({ ...options, root: itsRoot }), output);
  } catch (thrown) {
    // The page needs no sound register.
    diagnosticsOf(thrown);
    return layoutOnDisk({ root: itsRoot, blocks: [] }, output);
  }
}

/** `bblocks report`: turns a test report into one HTML page. With `input`, it needs no register. */
export async function writeReport(options: ReportOptions = {}): Promise<ReportResult> {
  const root =
    options.input === undefined || options.root !== undefined
      ? rootOf(options)
      : findRoot(process.cwd(), options.sources);
  const store = new DocumentStore(root ?? process.cwd());
  const input = resolve(options.input ?? join(store.root, REPORT_JSON));
  const output = resolve(
    options.output ?? (root === undefined ? join(dirname(input), "report.html") : join(root, REPORT_HTML)),
  );
  const file = store.nameOf(input);
  if (options.input === undefined && !isFile(input)) {
    throw new BblocksError(
      error("file-missing", "the file does not exist", { file, hint: "`bblocks examples` writes it" }),
    );
  }
  if (input === output)
    throw new BblocksError(error("output-clash", "the page would overwrite the report that it is made from", { file }));
  const document = store.read(input);
  const { isReport, readReport } = await import("../check/report/read-report.js");
  if (!isReport(document.value)) {
    const message = 'is no test report: expected "bblocks" to map each identifier to an object with "items"';
    throw new BblocksError(error("invalid-report", message, document.place("/bblocks")));
  }
  const report = await readReport(document.value);
  const { renderReport } = await import("../check/report/report-html.js");
  const content = (): string => renderReport(report, layoutOf(options, root, input, output));
  writeFiles([{ path: output, content, isChosen: options.output !== undefined }], store.root);
  const passed = report.blocks.filter((block) => block.passed).length;
  return { file: store.nameOf(output), passed, failed: report.blocks.length - passed };
}
