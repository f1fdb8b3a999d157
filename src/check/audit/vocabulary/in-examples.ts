import { type Json, member, stringsOf } from "../../../json/value.js";
import { TYPE } from "../../../rdf/graph.js";
import { declaredNames } from "../../../schema/query/members.js";
import type { Subject, WalkedSample } from "../subject.js";
import { iriIn, type Slot, slotUnder } from "./in-schemas.js";
import type { Vocabulary } from "./vocabulary.js";

const TOP: Slot = { property: undefined, strings: undefined };

/** Adds the keys, classes and constants of an example, each where it first stands. */
export function readSample({ block }: Subject, sample: WalkedSample, vocabulary: Vocabulary): void {
  const { document, members, meanings } = sample;
  const mention = { side: "example", block, file: document.file, isOwn: document.url.startsWith("file:") } as const;
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  const slots = new Map<Json, Slot>();
  for (const { name, value, pointer, holder, schemas, beside } of members) {
    const here = meanings?.get(holder);
    if (!here || name === "@context") continue;
    const slot = slotUnder(name, here, slots.get(holder) ?? TOP, vocabulary);
    const { property } = slot;
    if (typeof value === "object") for (const item of Array.isArray(value) ? value : [value]) slots.set(item, slot);
    const isDeclared = schemas.length > 0;
    if (!here.keywordOf(name) && isNew(`${isDeclared} ${name}`)) {
      const lacking = () => declaredNames(beside).filter((it) => member(holder, it) === undefined);
      const [place, expected] = [() => document.place(pointer), isDeclared ? undefined : lacking];
      vocabulary.names.push({ ...mention, role: "property", text: name, iri: property, place, expected });
    }
    // The type of a value is a datatype, and no class.
    if (!property || (property === TYPE && member(holder, "@value") !== undefined)) continue;
    const kind = slot.strings === "text" ? "text" : "iri";
    for (const text of stringsOf(value)) {
      const iri = iriIn(slot, text, here, vocabulary);
      if ((!iri && property !== TYPE) || !isNew(`${property} ${kind} ${text}`)) continue;
      const place = () => document.place(Array.isArray(value) ? `${pointer}/${value.indexOf(text)}` : pointer, "value");
      if (property === TYPE) vocabulary.names.push({ ...mention, role: "class", text, iri, place });
      if (iri) vocabulary.constants.push({ ...mention, property, kind, text, iri, place });
    }
  }
}
