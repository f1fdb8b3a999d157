import { type Diagnostic, diagnosticsOf, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { TextEdit } from "../edit/edit.js";
import { editsOfRevision } from "../edit/revise.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { valueAt } from "../json/pointer.js";
import type { Json } from "../json/value.js";
import type { Block } from "../register/block.js";
import { contextOf } from "../register/context.js";
import { examplesOf } from "../register/examples/index.js";
import type { Register } from "../register/register.js";
import type { Conjuncts } from "../schema/query/in-place.js";
import { parseDocument, type Syntax } from "../source/parse.js";
import { type MendOptions, mendRecord } from "./mend/mend.js";
import type { Repair } from "./mend/repair.js";

/** What a record has to fit. */
export interface MendTarget extends Pick<MendOptions, "context" | "conformsToPath" | "schemaOrg"> {
  schemas: Conjuncts;
}

/** A record within a text. */
export interface WrittenRecord {
  document: ParsedDocument;
  syntax: Syntax;
  /** Of the record in `document`. */
  root: string;
}

export interface MendedText {
  edits: TextEdit[];
  repairs: Repair[];
  /** What could have been mended and is not, with the reason. The pointers start at the record. */
  refusals: { pointer: string; message: string }[];
}

const MAX_TRIES = 6;

/** Where two blocks disagree on a prefix, the first wins. */
export async function mendTargetOf(register: Register, blocks: Block[], schemas: Conjuncts): Promise<MendTarget> {
  const context: Json[] = [];
  for (const block of blocks)
    context.unshift(examplesOf(register, block).prefixes, (await contextOf(register, block)).context ?? {});
  return { schemas, context, conformsToPath: register.settings.conformsToPath };
}

function hasDuplicateKey({ document, syntax }: WrittenRecord): boolean {
  let found = false;
  const onDuplicate = (): void => {
    found = true;
  };
  parseDocument(document, { syntax, onDuplicate });
  return found;
}

/** The edits that mend a record where it is written. Never throws for a fault in the input. */
export function mendText(record: WrittenRecord, target: MendTarget, checker: SchemaChecker): MendedText {
  const { document, syntax, root } = record;
  const refusal = (message: string): MendedText => ({ edits: [], repairs: [], refusals: [{ pointer: "", message }] });
  const frozen = new Set<string>();
  const spellingAt = (pointer: string): string | undefined => {
    const span = document.span(root + pointer);
    const written = span && document.text.slice(span.start, span.end).replace(/^([&!]\S*\s+)+/, "");
    return written && /^[-+.\d]/.test(written) ? written : undefined;
  };
  try {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const value = valueAt(document.value, root) as Json;
      const mended = mendRecord(target.schemas, value, checker, { ...target, spellingAt, frozen });
      const { repairs } = mended;
      if (repairs.length > 0 && hasDuplicateKey(record)) return refusal("a key stands twice, so a value could be lost");
      const outcome = repairs.length > 0 ? editsOfRevision(document, syntax, mended, root) : { edits: [] };
      if ("edits" in outcome) {
        const message = "the edit would disturb a YAML anchor, alias or comment";
        return { ...outcome, repairs, refusals: [...frozen].map((pointer) => ({ pointer, message })) };
      }
      for (const pointer of outcome.refused) frozen.add(pointer);
    }
    return refusal("the edits cannot be written so that all else stays");
  } catch (thrown) {
    return refusal((diagnosticsOf(thrown)[0] as Diagnostic).message);
  }
}

export function describeRefusals({ refusals }: MendedText, record: Pick<ParsedDocument, "place">): Diagnostic[] {
  return refusals.map(({ pointer, message }) =>
    warning("edit-refused", `${pointer && `${pointer}: `}not mended: ${message}`, {
      ...record.place(pointer),
      pointer,
    }),
  );
}
