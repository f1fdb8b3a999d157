import { join } from "node:path";
import { generatedPathsOf, hasSchema, omittedPathsOf } from "../../../register/block.js";
import { ownContextOf } from "../../../register/context.js";
import type { Register } from "../../../register/register.js";
import { ownShapesOf } from "../../../register/shapes.js";
import { relativePath } from "../../../source/paths.js";
import { isFile, isFolder, listFolder } from "../../../source/read-file.js";
import { BUILD_FOLDERS } from "../built.js";
import { introducesProperties } from "../properties.js";
import { type AuditFinding, finding, type Rule } from "../rules.js";
import type { Subject } from "../subject.js";
import type { Survey } from "../survey.js";

const GENERATED_NAME = /.(Schema\.json|_properties\.xlsx)$/;

export async function checkFiles(subject: Subject): Promise<AuditFinding[]> {
  const { register, block, survey } = subject;
  const found: AuditFinding[] = [];
  const names = listFolder(block.dir);
  const absent = (rule: Rule, name: string, message: string, hint: string): void => {
    const stem = name.replace(/\..*/, "");
    const near = names.find((other) => other.toLowerCase().replace(/^[_.]|\..*/g, "") === stem);
    const file = register.store.nameOf(join(block.dir, name));
    found.push(finding(rule, message, { file, hint: near ? `if ${near} is meant, rename it` : hint }));
  };
  if (!names.includes("bblock.json")) {
    const message = "this folder has a schema and no bblock.json, so the OGC pipeline passes it over";
    absent("metadata-missing", "bblock.json", message, "copy that of another block, and change it");
  }
  const { itemClass = "schema" } = block.metadata;
  if (!hasSchema(block) && block.metadataDocument && (itemClass === "schema" || itemClass === "datatype")) {
    const hint = 'add it, or name the schema under "schema" in bblock.json';
    absent("schema-missing", "schema.yaml", `a block of the class "${itemClass}" needs a schema`, hint);
  }
  if (!names.includes("description.md")) {
    absent("description-missing", "description.md", "this block has no description.md", "say there what it is for");
  }
  if (!survey.describesJsonLd || !introducesProperties(subject)) return found;
  const { contexts, diagnostics } = await ownContextOf(register, block);
  if (contexts.length + diagnostics.length === 0) {
    const message = "this block defines properties, and has no context.jsonld";
    absent("context-missing", "context.jsonld", message, "declare the block's prefixes there");
  }
  if (ownShapesOf(register, block).length === 0) {
    absent("shapes-missing", "rules.shacl", "this block defines properties, and has no shapes", "shapes are optional");
  }
  return found;
}

function leftover(register: Register, path: string, cause: string): AuditFinding {
  const details = {
    file: register.store.nameOf(path),
    hint: "no command keeps it up to date: delete it, or rename it if it is your own work",
  };
  return finding("leftover-file", `this looks generated, but ${cause}`, details);
}

function* inSourceFolder(register: Register, survey: Survey, folder: string): Iterable<AuditFinding> {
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
    if (survey.sources.has(path)) continue;
    if (block && omittedPathsOf(block, register.settings.omit).includes(path)) {
      yield leftover(register, path, "kit.omit leaves it out of the build");
    }
    if (current.includes(path)) continue;
    const cause =
      block && hasSchema(block)
        ? `the files of the block "${block.name}" have other names`
        : "its folder has no schema";
    yield leftover(register, path, cause);
  }
}

function* inBuildFolder(register: Register, top: string, folder: string): Iterable<AuditFinding> {
  const path = relativePath(top, folder);
  const entries = listFolder(folder)
    .filter((name) => !name.startsWith("."))
    .map((name) => join(folder, name));
  if (path === "" && entries.length > 0 && top.endsWith("jsonforms") && register.settings.omit.includes("forms")) {
    yield leftover(register, folder, "kit.omit leaves the forms out of the build");
    return;
  }
  const isCurrent = path === "" || register.blocks.some((block) => block.path === path);
  if (!isCurrent && entries.some(isFile)) yield leftover(register, folder, `there is no block "${path}"`);
  // Deeper than any block's path, a folder can only be a loop of links.
  if (path.split("/").length < 32)
    for (const entry of entries.filter(isFolder)) yield* inBuildFolder(register, top, entry);
}

/** Generated files that a renamed or removed block has left, anywhere in the register. */
export function* checkLeftovers(register: Register, survey: Survey): Iterable<AuditFinding> {
  for (const folder of register.folders) yield* inSourceFolder(register, survey, folder);
  for (const top of BUILD_FOLDERS.map((name) => join(register.root, "build", name)))
    yield* inBuildFolder(register, top, top);
}
