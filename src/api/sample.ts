import {
  BblocksError,
  type Diagnostic,
  diagnosticsOf,
  distinct,
  isError,
  usageError,
  warning,
} from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { member } from "../json/value.js";
import { withMember } from "../reason/members.js";
import { type SampleChoices, type Samples, sampleRecords } from "../reason/sample/sample.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import { draftOf, isOfficialMetaSchema } from "../schema/link/dialect.js";
import { type LinkedSchema, tolerateUnresolved } from "../schema/link/linker.js";
import { splitFragment } from "../schema/link/uri.js";
import { loadPackage } from "../source/load-package.js";
import { locateSchema, type SchemaSource } from "./shared/link-schema.js";

export interface SampleOptions extends RegisterOptions, SampleChoices {}

function sampleLinked(
  register: Register,
  linked: { schema: LinkedSchema; diagnostics: Samples["diagnostics"] },
  options: SampleOptions,
): Samples {
  const { count = 1, seed = 1 } = options;
  if (!Number.isSafeInteger(count) || count < 0) throw usageError(`count is a whole number, 0 or more, not ${count}`);
  if (!Number.isSafeInteger(seed)) throw usageError(`seed is a whole number, not ${seed}`);
  const { records, diagnostics } = sampleRecords(linked.schema.root, options, loadPackage);
  return { records, diagnostics: [...diagnostics, ...distinct([...register.store.warnings, ...linked.diagnostics])] };
}

/** `bblocks sample`. Where a schema has no record, the list is empty and an error among the diagnostics says why. */
export async function sampleBlock(name: string, options: SampleOptions = {}): Promise<Samples> {
  const register = openRegister(options);
  return sampleLinked(register, await register.linkOne(register.find(name)), options);
}

/** A meta-schema of someone's own is taken to build on the standard keywords. Draft-03 and older have others. */
function withoutOwnDialect(document: ParsedDocument): [ParsedDocument, ...Diagnostic[]] {
  const dialect = member(document.value, "$schema");
  if (typeof dialect !== "string" || draftOf(dialect) || /draft-0[0-3]/.test(dialect)) return [document];
  const message = `the meta-schema ${dialect} is not known; the records are checked by the keywords of draft 2020-12`;
  return [
    { ...document, value: withMember(document.value, "$schema", undefined) },
    warning("unsupported-dialect", message, document.place("/$schema")),
  ];
}

/**
 * Like `sampleBlock`, for any schema. It rejects where that cannot be read or resolved. Other people's schemas often
 * have a `$ref` to a definition that they lack: that is a warning if the records can do without it.
 */
export async function sampleSchema(schema: SchemaSource, options: SampleOptions = {}): Promise<Samples> {
  const { register, entry } = locateSchema(schema, "schema", options);
  const first = await register.linkFile(entry);
  const [document, ...notes] = first.diagnostics.some(({ code }) => code === "unsupported-dialect")
    ? withoutOwnDialect(typeof entry === "string" ? await register.store.load(entry) : entry)
    : [];
  const linked = document ? await register.linkFile(document) : first;
  const faults = linked.diagnostics.filter(isError);
  const isAvoidable = linked.references.every(
    ({ to, text }) => to || text.startsWith("#") || isOfficialMetaSchema(splitFragment(text)[0]),
  );
  if (!linked.schema || (faults.length > 0 && !isAvoidable)) throw new BblocksError(faults);
  const diagnostics = [...notes, ...tolerateUnresolved(linked.diagnostics)];
  try {
    return sampleLinked(register, { schema: linked.schema, diagnostics }, options);
  } catch (thrown) {
    const isAtDeadEnd = faults.length > 0 && diagnosticsOf(thrown).every(({ code }) => code !== "usage");
    throw isAtDeadEnd ? new BblocksError(faults) : thrown;
  }
}
