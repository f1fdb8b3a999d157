import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { memoized } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject } from "../../json/value.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { flatten } from "../../schema/merge/flatten.js";
import type { Generated, Generator } from "../generator.js";
import { formFolderOf } from "../published-layout.js";
import { type Form, FormConverter } from "./convert.js";

const FILES = ["schema", "uischema", "data"] as const;

export interface FormChoice {
  /** Accept unfinished drafts. */
  relax?: boolean;
}

const convertersOf = memoized((_era: object) => ({ exact: new FormConverter(), relaxed: new FormConverter(true) }));

function blockNameOf(register: Register, document: ParsedDocument): string | undefined {
  const name = register.blockOf(document)?.metadata.name;
  return typeof name === "string" && name.trim() !== "" ? name.trim() : undefined;
}

/** The form with the author's own UI schema, if one of the folders has it. */
function withOwnUiSchema({ store }: Register, form: Form, folders: string[]): Form {
  const path = folders.map((folder) => join(folder, "uischema.json")).find(existsSync);
  if (path === undefined) return form;
  let faults: Diagnostic[];
  try {
    const document = store.read(path);
    if (isObject(document.value) && typeof document.value.type === "string")
      return { ...form, uischema: document.value };
    const message = 'a UI schema is an object with a "type", such as "VerticalLayout"';
    faults = [error("invalid-uischema", message, document.place(""))];
  } catch (thrown) {
    faults = diagnosticsOf(thrown);
  }
  return { ...form, diagnostics: [...form.diagnostics, ...faults] };
}

/** The form of a schema, in memory. A `uischema.json` that cannot be used gives an error among its diagnostics. */
export function formOf(
  register: Register,
  { block, schema }: { block?: Block; schema: LinkedSchema },
  { relax }: FormChoice = {},
): Form {
  const root = register.settings.merge === "override" ? flatten(schema, "override").root : schema.root;
  const { path } = schema.document;
  const folders = [block?.dir ?? [], path === undefined ? [] : dirname(path)].flat();
  const converter = convertersOf(register.cacheKey)[relax ? "relaxed" : "exact"];
  const converted = converter.convert(root, (document) => blockNameOf(register, document));
  const form = withOwnUiSchema(register, converted, folders);
  return { ...form, diagnostics: register.attributed(form.diagnostics, block) };
}

/** The three files of each block. The diagnostics include what the forms cannot say. */
export function planForms(register: Register, blocks: readonly LinkedBlock[], choice: FormChoice = {}): Generated {
  const generated: Generated = { files: [], diagnostics: [] };
  for (const linked of blocks) {
    const form = formOf(register, linked, choice);
    for (const name of FILES) {
      const path = join(formFolderOf(register, linked.block), `${name}.json`);
      generated.files.push({
        path,
        block: linked.block,
        content: () => stringifyJson(form[name], register.settings.indent.forms),
      });
    }
    generated.diagnostics.push(...form.diagnostics);
  }
  return generated;
}

/** For `build`: the forms of the profiles, without the notes that `forms -v` lists. */
export const generateForms: Generator = (register, blocks) => {
  const profiles = blocks.filter(({ block }) => block.isProfile);
  const { files, diagnostics } = planForms(register, profiles);
  return { files, diagnostics: diagnostics.filter(({ severity }) => severity !== "info") };
};
