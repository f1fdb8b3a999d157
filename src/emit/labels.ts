import { cached } from "../cache.js";
import { splitPointer } from "../json/pointer.js";
import { decodeUriPart } from "../schema/link/uri.js";
import type { Origin, SchemaNode } from "../schema/node.js";

const ACRONYMS = new Set("api crs csv doi html http id iri isbn issn json orcid ror uri url uuid wkt xml".split(" "));

/** A name without its prefix or namespace. */
export function localName(name: string): string {
  return name.replace(/[/#]+$/, "").replace(/^.*[:/#@](?=.)/, "");
}

const humanized = new Map<string, string>();

/** `schema:dateModified` reads "Date modified". */
export function humanize(name: string): string {
  return cached(humanized, name, inWords);
}

function inWords(name: string): string {
  const words = localName(name)
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .split(/[\s_.$()-]+/)
    .filter(Boolean)
    .map((word) => {
      if (ACRONYMS.has(word.toLowerCase())) return word.toUpperCase();
      return /\p{Lu}.*\p{Lu}/u.test(word) ? word : word.toLowerCase();
    });
  return words.join(" ").replace(/^./u, (first) => first.toUpperCase()) || JSON.stringify(name);
}

/** A label as it reads inside a sentence. */
export function inSentence(label: string): string {
  return /^\p{Lu}\p{Ll}/u.test(label) ? label.replace(/^./u, (first) => first.toLowerCase()) : label;
}

/** "Name, date or place". */
export function listLabels(labels: readonly string[], lastJoint: string): string {
  const [first = "", ...others] = labels;
  const words = [first, ...others.map(inSentence)];
  return words.length > 1 ? `${words.slice(0, -1).join(", ")}${lastJoint}${words.at(-1)}` : first;
}

/** The `$defs` key, file or folder that a type goes by. */
export function typeNameAt({ document, pointer }: Origin): string | undefined {
  if (pointer !== "") {
    const [container, key] = splitPointer(pointer).slice(-2);
    return container === "$defs" || container === "definitions" ? key : undefined;
  }
  const [folder, file = ""] = document.url.replace(/\?.*/, "").split("/").slice(-2).map(decodeUriPart);
  const stem = file.replace(/\.(ya?ml|json)$/i, "");
  return stem === "schema" ? folder : stem;
}

/** The title that is written at a place itself, and not in a type that it refers to. */
export function ownTitle(node: SchemaNode, maxLength: number): string | undefined {
  const title = node.data("title");
  if (typeof title === "string" && title.trim() !== "" && title.length <= maxLength) return title.trim();
  return node
    .list("allOf")
    .map((member) => ownTitle(member, maxLength))
    .findLast(Boolean);
}

/** Makes equal labels differ: by what `tellApart` knows, and failing that by a number. */
export function distinctLabels(labels: readonly string[], tellApart: (index: number) => string | undefined): string[] {
  const taken = new Set<string>();
  return labels.map((label, index) => {
    const detail = labels.indexOf(label) === labels.lastIndexOf(label) ? undefined : tellApart(index);
    const wanted = detail ? `${label} (${detail})` : label;
    let unique = wanted;
    for (let serial = 2; taken.has(unique); serial++) unique = `${wanted} ${serial}`;
    taken.add(unique);
    return unique;
  });
}

/** Words as a name that is safe in a `$ref`, each word once. */
export function pascalCase(text: string): string {
  const words = (text.match(/[A-Za-z0-9]+/g) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return [...new Set(words)].join("");
}
