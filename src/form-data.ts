// The entry point `bblocks-kit/form-data`. It runs in browsers, so nothing that it imports may need Node.
import { DataConverter, type Direction } from "./form-data/convert-data.js";
import type { Json, JsonObject } from "./json/value.js";

function convert<Data>(data: Data, schema: object, direction: Direction): Data {
  return new DataConverter(schema as JsonObject, direction).convert(data as Json, schema as JsonObject) as Data;
}

/**
 * A record as the data of its form: with the required constants of each object, without the emptied objects and lists
 * that the schema would refuse, and with the names changed that JSON Forms cannot handle. It takes form data too, and
 * gives back the same object when there is nothing to do, so it can run on every change.
 * @param schema the form's `schema.json`
 */
export function toFormData<Data>(record: Data, schema: object): Data {
  return convert(record, schema, "to-form");
}

/**
 * A form's data as a record: with its constants and real names, and without emptied objects or cleared rows.
 * @param schema the form's `schema.json`
 */
export function toRecord<Data>(data: Data, schema: object): Data {
  return convert(data, schema, "to-record");
}
