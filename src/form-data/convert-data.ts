import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom, stringsOf } from "../json/value.js";
import { CONSTANT, fieldNameOf, REAL_NAME } from "./field-names.js";
import { follow, listOf, matches } from "./matches.js";

export type Direction = "to-form" | "to-record";

/** Walks data beside its form schema. Whatever needs no change stays the same object. */
export class DataConverter {
  constructor(
    private readonly root: JsonObject,
    private readonly direction: Direction,
  ) {}

  convert(value: Json, schema: Json | undefined): Json {
    if (!Array.isArray(value) && !isObject(value)) return value;
    const view = this.viewOf(value, schema);
    if (!view) return value;
    return Array.isArray(value) ? this.convertList(value, view) : this.convertObject(value, view);
  }

  /** The schema that draws this value: past references, and on the tab that the form opens for it. */
  private viewOf(value: Json, given: Json | undefined): JsonObject | undefined {
    const schema = follow(given, this.root);
    if (!isObject(schema)) return undefined;
    if (schema.allOf) return this.viewOf(value, listOf(schema.allOf)[0]);
    if (!schema.oneOf) return schema;
    const opens = (tab: Json): boolean => isObject(tab) && !!tab.allOf && matches(value, listOf(tab.allOf)[0], tab);
    return this.viewOf(value, listOf(schema.oneOf).find(opens));
  }

  private fieldOf(view: JsonObject, key: string): Json | undefined {
    return follow(member(view.properties, key) ?? member(member(view.else, "properties"), key), this.root);
  }

  private convertList(list: Json[], view: JsonObject): Json[] {
    const converted = Array.from(list, (item) => this.convert(item, view.items));
    // While the form is open, a row that was just added or cleared has to stay.
    const kept = this.direction === "to-form" ? converted : converted.filter((it) => !this.isLeftover(it, view.items));
    return kept.length === list.length && kept.every((item, index) => item === list[index]) ? list : kept;
  }

  private convertObject(object: JsonObject, view: JsonObject): JsonObject {
    const required = stringsOf(view.required);
    const members = new Map<string, Json>();
    for (const name of required) {
      const field = this.fieldOf(view, name);
      const isMissing = member(object, name) === undefined && member(field, CONSTANT) === true;
      if (isMissing) members.set(name, structuredClone(member(field, "default") as Json));
    }
    for (const [key, value] of entriesOf(object)) {
      if (value === undefined) continue;
      const realName = member(this.fieldOf(view, key), REAL_NAME) as string | undefined;
      const fieldName = member(this.fieldOf(view, fieldNameOf(key)), REAL_NAME) === key ? fieldNameOf(key) : key;
      if (fieldName !== key && member(object, fieldName) !== undefined) continue;
      const field = this.fieldOf(view, fieldName);
      const isDropped = (it: Json): boolean => !required.includes(key) && this.isLeftover(it, field);
      // An object that was set to "None" must not get its constants back.
      if (isDropped(value)) continue;
      const converted = this.convert(value, field);
      if (converted !== value && isDropped(converted)) continue;
      members.set(this.direction === "to-form" ? fieldName : (realName ?? key), converted);
    }
    const isSame = members.size === Object.keys(object).length && [...members].every(([k, v]) => object[k] === v);
    return isSame ? object : objectFrom(members);
  }

  /** Whether a value is only what the form leaves behind when its fields are cleared. */
  private isLeftover(value: Json | undefined, schema: Json | undefined): boolean {
    if (value === undefined) return true;
    if (schema === undefined || (!Array.isArray(value) && !isObject(value))) return false;
    const isEmpty = Object.keys(value).length === 0;
    if (this.direction === "to-record" && isEmpty && isObject(value)) return true;
    const isUnused = isEmpty || (this.direction === "to-record" && this.holdsNoInput(value, schema));
    return isUnused && !matches(value, schema, this.root);
  }

  private holdsNoInput(value: Json, schema: Json | undefined): boolean {
    const view = isObject(value) ? this.viewOf(value, schema) : undefined;
    if (!isObject(value) || !view) return false;
    return entriesOf(value).every(([key, item]) => {
      const field = this.fieldOf(view, key);
      return member(field, CONSTANT) === true || this.holdsNoInput(item, field);
    });
  }
}
