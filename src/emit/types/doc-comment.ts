import { previewJson } from "../../json/stringify.js";
import type { SchemaNode } from "../../schema/node.js";
import { facetsOf } from "../../schema/query/in-place.js";
import { containedConstants } from "../../schema/query/values.js";

/** What a type cannot state about a value, and a reader of it wants to know. */
const TAGGED = [
  ...["format", "pattern", "minLength", "maxLength", "minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"],
  ...["multipleOf", "minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties"],
];

function tagsOf(node: SchemaNode): string[] {
  const saysSomething = (name: string): boolean =>
    node.has(name) && !(/^min[A-Z]/.test(name) && node.data(name) === 0) && node.data(name) !== false;
  const tags = TAGGED.filter(saysSomething).map((name) => `@${name} ${node.data(name)}`);
  if (node.data("type") === "integer") tags.unshift("@integer");
  for (const values of node.isAlias ? [] : containedConstants(facetsOf([node]))) {
    tags.push(`@contains ${values.map((value) => previewJson(value, 200)).join(" or ")}`);
  }
  if (node.has("default")) tags.push(`@default ${previewJson(node.data("default") ?? null, 200)}`);
  if (node.annotation("deprecated") === true) tags.push("@deprecated");
  return tags;
}

/** A doc comment and its line end, or "". Nothing in the schema's text can end the comment or start a tag. */
export function docComment(node: SchemaNode): string {
  const texts = [node.data("title"), node.data("description")].filter((text) => typeof text === "string");
  const prose = [...new Set(texts.map((text) => text.trim()).filter(Boolean))].join("\n\n");
  const all = [prose.replace(/(?<=^|\s)@/g, "\\@"), ...tagsOf(node)].filter(Boolean).join("\n");
  if (all === "") return "";
  const lines = all.replaceAll("*/", "*\\/").split(/\r\n|[\r\n\u2028\u2029]/);
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}
