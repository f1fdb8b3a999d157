import { type Json, type JsonObject, objectFrom } from "./value.js";

export type Fields = Record<string, Json | undefined>;

/** An object of the fields that have a value. */
export function present(fields: Fields): JsonObject {
  return objectFrom(Object.entries(fields).filter((field): field is [string, Json] => field[1] !== undefined));
}
