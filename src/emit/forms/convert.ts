import { BblocksError, type Diagnostic, distinct, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { humanize, ownTitle, typeNameAt } from "../labels.js";
import { alternativesOf, namesIn } from "./alternatives.js";
import { assemble } from "./assemble.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { objectView } from "./object-view.js";
import { respell } from "./respell.js";
import { annotationsOf, descriptionOf } from "./site.js";
import { newValueOf, startOfRecord } from "./start-values.js";
import { layOutRecord } from "./tabs.js";
import { Views } from "./views.js";

const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
const MAX_TAB_LABEL = 40;
/** Merging recursive types can make new ones without practical end. Past this many pieces, values get no fields. */
const MAX_PIECES = 20_000;

export interface Form {
  /** Draft-07, with the verdicts of the source. */
  schema: JsonObject;
  uischema: JsonObject;
  /** What a new record starts with. */
  data: Json;
  /** Warnings, and with the severity `info` what the form cannot say or show. */
  diagnostics: Diagnostic[];
}

/** The name in the `bblock.json` of the block that a file belongs to. */
export type BlockNamer = (document: ParsedDocument) => string | undefined;

/** The record as one object, unless most of its fields depend on a choice, which then gets the tabs. */
function recordSchema(root: EffectiveSchema): EffectiveSchema | undefined {
  const [first, second] = alternativesOf(root);
  if (!second) return first?.kind === "object" && !first.values ? first : undefined;
  const brought = new Set(root.unions.flatMap((union) => namesIn(union)).filter((name) => !root.properties.has(name)));
  return root.kind === "object" && root.properties.size >= brought.size ? root : undefined;
}

function tabLabel(node: SchemaNode, root: EffectiveSchema, blockName: BlockNamer): string {
  const { document } = node.origin;
  const top = root.parts.find(({ origin }) => origin.document === document && origin.pointer === "");
  const given = [blockName(document), top && ownTitle(top, MAX_TAB_LABEL)];
  const fitting = given.find((name) => name !== undefined && name.length <= MAX_TAB_LABEL);
  return fitting ?? humanize(typeNameAt({ document, pointer: "" }) ?? "Details");
}

function writeRoot(views: Views, root: EffectiveSchema, blockName: BlockNamer): Omit<Form, "diagnostics"> {
  const record = recordSchema(root);
  if (record) {
    const { schema, controls } = objectView(views, record, { within: [] });
    const uischema = layOutRecord(record, controls, (part) => tabLabel(part, record, blockName));
    return { schema, uischema, data: startOfRecord(record) ?? {} };
  }
  const { schema, options = {} } = views.of(root.node, { within: [] });
  // Of "an object, or its address", only the object makes a record.
  const alternatives = alternativesOf(root);
  const first = alternatives.find(({ kind }) => kind === "object") ?? alternatives[0];
  const data = first ? newValueOf(first).default : {};
  return { schema, uischema: { type: "VerticalLayout", elements: [{ type: "Control", scope: "#", options }] }, data };
}

/** Makes forms for JSON Forms and its Material renderers. The forms of one converter share the work on their types. */
export class FormConverter {
  private views: Views;

  /** @param relax accept unfinished drafts */
  constructor(private readonly relax = false) {
    this.views = new Views(relax);
  }

  convert(node: SchemaNode, blockName: BlockNamer): Form {
    const isFirst = this.views.definitions.size === 0;
    let form: Form;
    try {
      form = this.write(node, blockName);
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw thrown;
      this.views = new Views(this.relax);
      throw new BblocksError(
        error("limit-exceeded", "its chain of $ref and allOf is too long for a form", node.place()),
      );
    }
    if (!this.views.isFull) return form;
    // Where a form is cut short must not depend on the forms before it, nor show in those after it.
    this.views = new Views(this.relax);
    if (!isFirst) return this.convert(node, blockName);
    const message = "its types combine in too many ways; the deepest values are checked and have no fields";
    return { ...form, diagnostics: [...form.diagnostics, warning("form-limit", message, node.place())] };
  }

  private write(node: SchemaNode, blockName: BlockNamer): Form {
    const { views } = this;
    const root = effectiveOf(node);
    const title = root.annotation("title");
    const head = annotationsOf({
      label: typeof title === "string" ? title : undefined,
      description: descriptionOf(root),
    });
    views.controls = 0;
    const { body, diagnostics } = views.definitions.collect(() => writeRoot(views, root, blockName));
    const whole = assemble(views.definitions, { $schema: DRAFT_07, ...head, ...body.schema }, (pieces) => {
      views.isFull = pieces > MAX_PIECES;
    });
    const schema = this.relax ? (respell(whole.schema) as JsonObject) : whole.schema;
    return { ...body, schema, diagnostics: distinct([...diagnostics, ...whole.diagnostics]) };
  }
}
