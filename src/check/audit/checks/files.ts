import { basename, join } from "node:path";
import { generatedPathsOf, hasSchema } from "../../../register/block.js";
import type { Register } from "../../../register/register.js";
import { ownShapesOf } from "../../../register/shapes.js";
import { relativePath } from "../../../source/paths.js";
import { isFile, isFolder, listFolder } from "../../../source/read-file.js";
import { type Finding, finding } from "../rules.js";
import type { Subject } from "../subject.js";
import type { Survey } from "../survey.js";

const GENERATED_NAME = /.(Schema\.json|_properties\.xlsx)$/;
/** Under `build/`, these have a folder for each block. */
const BUILD_FOLDERS = ["jsonforms", "types", "openapi"];

export function* checkFiles({ register, block, survey, ownNodes }: Subject): Iterable<Finding> {
  const names = listFolder(block.dir);
  const absent = (name: string, hint: string): Partial<Finding> => {
    const stem = name.replace(/\..*/, "");
    const near = names.find((other) => other.toLowerCase().replace(/^[_.]|\..*/g, "") === stem);
    return { file: register.store.nameOf(join(block.dir, name)), hint: near ? `if ${near} is meant, rename it` : hint };
  };
  if (!names.includes("bblock.json")) {
    const details = absent("bblock.json", "`bblocks new` shows what it holds");
    yield finding(
      "metadata-missing",
      "this folder has a schema and no bblock.json, so the OGC pipeline passes it over",
      details,
    );
  }
  const { itemClass = "schema" } = block.metadata;
  if (!hasSchema(block) && block.metadataDocument && (itemClass === "schema" || itemClass === "datatype")) {
    const details = absent("schema.yaml", 'add it, or name the schema under "schema" in bblock.json');
    yield finding("schema-missing", `a block of the class "${itemClass}" needs a schema`, details);
  }
  if (!names.includes("description.md")) {
    yield finding(
      "description-missing",
      "this block has no description.md",
      absent("description.md", "say there what the block is for"),
    );
  }
  if (
    survey.describesJsonLd &&
    ownNodes.some((node) => node.has("properties")) &&
    ownShapesOf(register, block).length === 0
  ) {
    yield finding(
      "shapes-missing",
      "this block has no SHACL shapes of its own",
      absent("rules.shacl", "they are optional"),
    );
  }
}

function leftover(register: Register, path: string, cause: string): Finding {
  const details = { file: register.store.nameOf(path), hint: "delete it: no command keeps it up to date" };
  return finding("leftover-file", `this looks generated, but ${cause}`, details);
}

function* inSourceFolder(register: Register, survey: Survey, folder: string): Iterable<Finding> {
  const home = register.blockAt(folder);
  const block = home?.dir === folder ? home : undefined;
  const current =
    block && hasSchema(block)
      ? [...Object.values(generatedPathsOf(block)), join(folder, `${block.name}_properties.xlsx`)]
      : [];
  const names = listFolder(folder).filter((name) => GENERATED_NAME.test(name) && !name.startsWith("~$"));
  // Outside a block, a name alone does not tell a generated file from somebody's schema.
  if (!block && !names.some((name) => /^resolvedSchema|StructuredSchema/.test(name))) return;
  for (const name of names) {
    const path = join(folder, name);
    if (current.includes(path) || survey.sources.has(path)) continue;
    const cause = block && hasSchema(block) ? `the block is named "${basename(folder)}"` : "its folder has no schema";
    yield leftover(register, path, cause);
  }
}

function* inBuildFolder(register: Register, top: string, folder: string): Iterable<Finding> {
  const path = relativePath(top, folder);
  const entries = listFolder(folder)
    .filter((name) => !name.startsWith("."))
    .map((name) => join(folder, name));
  const isCurrent = path === "" || register.blocks.some((block) => block.path === path);
  if (!isCurrent && entries.some(isFile)) yield leftover(register, folder, `there is no block "${path}"`);
  // Deeper than any block's path, a folder can only be a loop of links.
  if (path.split("/").length < 32)
    for (const entry of entries.filter(isFolder)) yield* inBuildFolder(register, top, entry);
}

/** Generated files that a renamed or removed block has left, anywhere in the register. */
export function* checkLeftovers(register: Register, survey: Survey): Iterable<Finding> {
  for (const folder of register.folders) yield* inSourceFolder(register, survey, folder);
  for (const top of BUILD_FOLDERS.map((name) => join(register.root, "build", name)))
    yield* inBuildFolder(register, top, top);
}
