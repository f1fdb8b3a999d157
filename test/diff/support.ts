import { join } from "node:path";
import { validateRecords } from "../../src/index.js";
import { makeRegister, writeTree } from "../support/folders.js";

/** Two registers: the sources, and the sources with some files replaced. */
export const edited = (sources, changes, config = "") =>
  [sources, { ...sources, ...changes }].map((it) => makeRegister(it, config));

export const blockOf = ({ blocks }, path) => blocks.find(({ block }) => block === path);

export const messagesOf = ({ changes }) => changes.map(({ message }) => message);

/** What `validate --shacl` says of each record. */
export async function validity(root, profile, records) {
  const folder = writeTree({ "records.jsonl": records.map((it) => `${JSON.stringify(it)}\n`).join("") });
  const result = await validateRecords({ root, profile, shacl: true, files: [join(folder, "records.jsonl")] });
  return result.records.map(({ valid }) => valid);
}
