import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ExcelJS from "exceljs";
import JSZip from "jszip";
import { PROJECT, writeTree } from "./folders.js";
import { URL_MAP } from "./shared.js";

export const OFFLINE = { urlMap: URL_MAP, offline: true };

export async function openBook(...path) {
  return new ExcelJS.Workbook().xlsx.readFile(join(...path));
}

/** Makes a workbook with another program than ours. */
export async function saveBook(path, fill) {
  const book = new ExcelJS.Workbook();
  await fill(book);
  await book.xlsx.writeFile(path);
}

export async function editBook(path, edit) {
  const book = await openBook(path);
  await edit(book);
  await book.xlsx.writeFile(path);
}

/** Each row's texts, with "" for an empty cell and none at the end. */
export function rowsOf(sheet) {
  const rows = sheet.getRows(1, sheet.rowCount).map((row) => Array.from(row.values.slice(1), (it) => it ?? ""));
  return rows.map((cells) => cells.slice(0, cells.findLastIndex(Boolean) + 1));
}

/** The text of every part of a workbook, by name. */
export async function partsOf(path) {
  const zip = await JSZip.loadAsync(readFileSync(path));
  const entries = zip.filter((_, { dir }) => !dir).map(async (it) => [it.name, await it.async("string")]);
  return Object.fromEntries(await Promise.all(entries));
}

export function zipOf(parts) {
  const zip = new JSZip();
  for (const [name, text] of Object.entries(parts)) zip.file(name, text, { createFolders: false });
  return zip.generateAsync({ type: "nodebuffer" });
}

/** The part of each sheet, by the sheet's name and in their order, from the raw XML. */
export function sheetParts(parts) {
  const attribute = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)[1];
  const relationships = parts["xl/_rels/workbook.xml.rels"].match(/<Relationship [^>]*>/g);
  const targets = new Map(relationships.map((tag) => [attribute(tag, "Id"), attribute(tag, "Target")]));
  const sheets = parts["xl/workbook.xml"].match(/<(\w+:)?sheet [^>]*>/g);
  return new Map(
    sheets.map((tag) => [attribute(tag, "name"), targets.get(attribute(tag, "r:id")).replace(/^(\/xl\/)?/, "xl/")]),
  );
}

/** Runs `tsc --strict` over these files, written under `root`, and gives its error lines. */
export function typeErrors(root, files) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  writeTree({ ...files, "tsconfig.json": { compilerOptions, files: Object.keys(files) } }, root);
  const tsc = join(PROJECT, "node_modules/typescript/bin/tsc");
  const run = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (run.status !== 0 && run.stdout === "") throw new Error(`tsc did not run: ${run.stderr}`);
  return run.stdout.split("\n").filter((line) => /error TS\d+/.test(line));
}

/**
 * Whether `tsc --strict` takes each document as a literal of its block's type.
 * @param cases `{ block, document }`
 */
export function typeVerdicts(root, cases) {
  const blocks = [...new Set(cases.map(({ block }) => block))];
  const lines = [
    ...cases.map(
      ({ block, document }, at) => `export const v${at}: T${blocks.indexOf(block)} = ${JSON.stringify(document)};`,
    ),
    ...blocks.map((block, at) => `import type T${at} from "./build/types/${block}/index.js";`),
  ];
  const verdicts = cases.map(() => true);
  for (const error of typeErrors(root, { "literals.ts": lines.join("\n") })) {
    const at = Number(/^literals\.ts\((\d+),/.exec(error)?.[1]) - 1;
    if (!(at < cases.length)) throw new Error(error);
    verdicts[at] = false;
  }
  return verdicts;
}

/** A generated module, loaded where it could import no package. */
export function importValidator(root, block) {
  const code = readFileSync(join(root, "build/types", block, "index.js"));
  return import(/* @vite-ignore */ `data:text/javascript;base64,${code.toString("base64")}`);
}
