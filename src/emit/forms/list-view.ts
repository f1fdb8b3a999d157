import { fieldNameOf } from "../../form-data/field-names.js";
import { isObject, type JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { alternativesOf, soleEffectiveOf } from "./alternatives.js";
import type { Dispatcher } from "./dispatcher.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { captionOf } from "./fields.js";
import { combined, madeNode } from "./nodes.js";
import { distinctJson, typeKeyword } from "./outline.js";
import { annotationsOf, type Site, type View } from "./site.js";
import { newValueOf, startOf } from "./start-values.js";

const CELL_TYPES = ["string", "number", "integer", "boolean"];

/** The items, with what `contains` adds to them. */
function itemsOf(effective: EffectiveSchema, relax: boolean): SchemaNode {
  const { items, contained } = effective;
  if (!relax) {
    // The only item of a list is the one that it has to contain.
    return effective.merged.data("maxItems") === 1 ? combined("allOf", [items, ...contained]) : items;
  }
  const wanted = contained.flatMap((node) => alternativesOf(effectiveOf(node)).flatMap(({ values }) => values ?? []));
  if (wanted.length === 0 || alternativesOf(effectiveOf(items)).every(({ values }) => values)) return items;
  // Other items stay allowed, so that relaxing never turns a valid record away.
  return madeNode(items, [["anyOf", [madeNode(items, [["enum", distinctJson(wanted)]]), items]]]);
}

/**
 * JSON Forms draws a table for items of one plain type, and for flat objects, where it gives every property a column.
 * It draws panels for a union or an `allOf`, and finds no renderer for anything else.
 */
function itemView(views: Dispatcher, node: SchemaNode, caption: string | undefined, { label, within }: Site): View {
  const sole = soleEffectiveOf(node);
  if (sole?.kind === "object" && !sole.values && !views.isFull) {
    if (within) {
      const { schema, options } = views.single(sole, { within });
      return { schema: { ...schema, ...newValueOf(sole) }, options };
    }
    const named = caption === fieldNameOf(caption ?? "") && { properties: { [caption]: { type: "string" } } };
    return { schema: { ...newValueOf(sole), ...named, allOf: [views.shared(sole)] } };
  }
  if (sole?.kind === "array" && !views.isFull) {
    return { schema: { ...newValueOf(sole), allOf: [views.shared(sole, { label })] } };
  }
  const { schema, hasTabs } = views.of(node, { label: sole ? label : undefined });
  const isDrawable = hasTabs || schema.anyOf || CELL_TYPES.includes(schema.type as string);
  return {
    schema: isDrawable ? schema : { ...(sole && newValueOf(sole)), allOf: [views.definitions.standAlone(schema)] },
  };
}

export function listView(views: Dispatcher, effective: EffectiveSchema, site: Site): View {
  const node = itemsOf(effective, views.checks.relax);
  const caption = captionOf(alternativesOf(effectiveOf(node)));
  const items = itemView(views, node, caption, site);
  const start = startOf(effective);
  const schema: JsonObject = {
    ...annotationsOf(site),
    ...typeKeyword(effective),
    ...(start && { default: start.value }),
    items: items.schema,
  };
  const tuple = effective.merged.has("prefixItems") ? views.checks.keywords(effective.merged, ["prefixItems"]) : true;
  const detail = items.options?.detail;
  return {
    schema: views.finish(schema, effective, [views.boundsOf(effective, ["items", "prefixItems"]), tuple]),
    options: {
      ...(isObject(detail) && { detail }),
      ...(caption !== undefined && { elementLabelProp: fieldNameOf(caption) }),
    },
  };
}
