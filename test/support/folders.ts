import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));

/** Removed when the test run ends. */
export function temporaryFolder() {
  return mkdtempSync(join(process.env.BBLOCKS_TEST_FOLDER, "t-"));
}

/** Writes files by their relative paths. Text and bytes are written as they are, anything else as JSON. */
export function writeTree(files, root = temporaryFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(root, name), isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
  return root;
}

/** A register that imports nothing, with these files under `_sources`. */
export function makeRegister(sources, config = "") {
  const root = writeTree({ "bblocks-config.yaml": `identifier-prefix: test.\nimports: []\n${config}` });
  mkdirSync(join(root, "_sources"));
  writeTree(sources, join(root, "_sources"));
  return root;
}

/** The starter register with nothing generated. */
export function copyOwnRegister() {
  const root = temporaryFolder();
  for (const name of ["bblocks-config.yaml", "_sources"]) {
    cpSync(join(PROJECT, name), join(root, name), { recursive: true, filter: (path) => !path.endsWith("Schema.json") });
  }
  return root;
}

export function makeWritable(root) {
  for (const name of ["", ...readdirSync(root, { recursive: true })]) {
    chmodSync(join(root, name), lstatSync(join(root, name)).mode | 0o200);
  }
}

export const readText = (...path) => readFileSync(join(...path), "utf8");
export const readJson = (...path) => JSON.parse(readText(...path));

/** Every file's bytes by its relative path, to show that a run changed nothing. */
export function snapshot(root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => lstatSync(join(root, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(root, name), "latin1")]));
}
