import { groupedBy } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, isError, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { type Edit, isEditable, writeEdits } from "../../edit/edit.js";
import { textOfExample } from "../../edit/edit-example.js";
import { SchemaChecker, type SchemaCheckOptions } from "../../instance/schema-checker.js";
import { describeRepairs } from "../../records/mend/repair.js";
import { describeRefusals, mendTargetOf, mendText } from "../../records/mend-text.js";
import type { Block } from "../../register/block.js";
import { type Example, examplesOf, readExample } from "../../register/examples/index.js";
import { mustFailFiles } from "../../register/examples/must-fail.js";
import type { Register } from "../../register/register.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";
import { isUrl } from "../../source/store.js";
import { isReadOnly } from "../../source/write-files.js";
import { linkSchemaRef } from "./schema-ref.js";

export interface MendedExamples {
  /** A note for each edit that was written. */
  repairs: Diagnostic[];
  /** What could not be mended or written. */
  diagnostics: Diagnostic[];
}

/** The same for all examples that are written in one file, or as one snippet's code. */
const homeOf = ({ source, listed }: Example): string =>
  source?.location ?? `${listed?.document.url}#${listed?.pointer}`;

async function schemaOf(register: Register, example: Example): Promise<SchemaNode[]> {
  const link = example.schemaRef === undefined ? register.link(example.block) : linkSchemaRef(register, example);
  const { schema, diagnostics } = await link;
  return schema && !diagnostics.some(isError) ? [schema.root] : [];
}

interface Plan extends MendedExamples {
  edits: Edit[];
}

/** @param uses the examples that are this one value. It has to fit the schemas of all. */
async function planFor(
  register: Register,
  uses: Example[],
  document: ParsedDocument,
  checker: SchemaChecker,
): Promise<Plan> {
  const schemas = (await Promise.all(uses.map((it) => schemaOf(register, it)))).flat();
  const nothing: Plan = { edits: [], repairs: [], diagnostics: [] };
  if (schemas.every((schema) => checker.accepts(schema, document.value))) return nothing;
  const refusal = (cause: string): Plan => ({
    ...nothing,
    diagnostics: [warning("edit-refused", `not mended: ${cause}`, document.place(""))],
  });
  const text = textOfExample(uses[0] as Example, document);
  if (!text) return refusal("it stands behind a YAML alias");
  const target = await mendTargetOf(register, [...new Set(uses.map(({ block }) => block))], schemas);
  const mended = mendText(text, target, checker);
  const edits = mended.edits.map(text.inFile);
  if (!edits.every((edit) => edit !== undefined)) return refusal("its code is not written after `|`");
  if (!edits.every((edit) => isEditable(edit.document, register.root)))
    return refusal("the file is not the register's");
  if (edits.some(({ document: { path } }) => path && isReadOnly(path))) return refusal("the file is read-only");
  return { edits, repairs: describeRepairs(mended.repairs, document), diagnostics: describeRefusals(mended, document) };
}

/** Mends the examples and tests of blocks in place. A file that any block uses as a test that has to fail is left. */
export async function mendExamples(
  register: Register,
  blocks: readonly Block[],
  options: SchemaCheckOptions,
): Promise<MendedExamples> {
  const checker = new SchemaChecker(loadPackage, options);
  const all = register.blocks.flatMap((block) => examplesOf(register, block).examples);
  const mustFail = new Set(all.filter(({ requireFail }) => requireFail).map(homeOf));
  const isMustFailFile = mustFailFiles(register);
  const isOpen = (it: Example): boolean =>
    it.format !== undefined &&
    it.format !== "turtle" &&
    !mustFail.has(homeOf(it)) &&
    !(it.source && (isUrl(it.source.location) || isMustFailFile(it.source.location)));
  const plans: Plan[] = [];
  for (const uses of groupedBy(all.filter(isOpen), (it) => `${homeOf(it)} ${it.jsonPath}`).values()) {
    if (!uses.some(({ block }) => blocks.includes(block))) continue;
    const { document } = await readExample(register, uses[0]);
    // The check reports an example that cannot be read, or checked within the limits.
    const plan =
      document && (await planFor(register, uses, document, checker).catch((thrown) => void diagnosticsOf(thrown)));
    if (plan) plans.push(plan);
  }
  const outcome: MendedExamples = { repairs: [], diagnostics: plans.flatMap(({ diagnostics }) => diagnostics) };
  const changing = plans.filter(({ edits }) => edits.length > 0);
  for (const ofFile of groupedBy(changing, ({ edits }) => edits[0]?.document.file).values()) {
    try {
      writeEdits(
        ofFile.flatMap(({ edits }) => edits),
        register.root,
      );
      outcome.repairs.push(...ofFile.flatMap(({ repairs }) => repairs));
    } catch (thrown) {
      outcome.diagnostics.push(...diagnosticsOf(thrown));
    }
  }
  return outcome;
}
