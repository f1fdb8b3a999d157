import { basename, join } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { isFile, readBytes } from "../../source/read-file.js";
import { freshnessOf } from "../../source/write-files.js";
import type { Generated, Generator } from "../generator.js";
import { graphInForce } from "../named-schemas.js";
import { declarationsOf, GENERATED_MARK, headerOf, typeNameOf } from "./declarations.js";
import { validatorFaults } from "./validator-schema.js";

/** Without it, Node takes index.js for CommonJS in many projects. */
const MODULE_PACKAGE = '{\n  "type": "module"\n}\n';

export interface TypesChoice {
  /** Absolute. */
  folder?: string;
  validators?: boolean;
}

function validatorDeclarations(type: string): string {
  return `export interface ValidationError {
  /** A JSON Pointer into the value. */
  instancePath: string;
  schemaPath: string;
  keyword: string;
  params: { [key: string]: unknown };
  message?: string;
}

/** Checks a value against the schema. After a failure, \`errors\` says why. */
export declare const validate: {
  (value: unknown): value is ${type};
  errors?: ValidationError[] | null;
};

export declare function is${type}(value: unknown): value is ${type};

type _default = ${type};
declare const _default: typeof validate;
export default _default;
`;
}

type Author = "none" | "us" | "other";

function authorOf({ store }: Register, path: string): Author {
  if (!isFile(path)) return "none";
  return readBytes(path, store.nameOf(path)).includes(GENERATED_MARK) ? "us" : "other";
}

async function planBlock(
  register: Register,
  linked: LinkedBlock,
  folder: string,
  validators: boolean,
): Promise<Generated> {
  const { block, schema } = linked;
  const { merge } = register.settings;
  const [typesPath, modulePath, packagePath] = [
    join(folder, "index.d.ts"),
    join(folder, "index.js"),
    join(folder, "package.json"),
  ];
  const type = typeNameOf(linked);
  const declarations = declarationsOf(linked, merge);
  // A validator that stayed behind would no longer agree with its declarations.
  if (!validators && authorOf(register, modulePath) !== "us") {
    return {
      files: [{ path: typesPath, block, content: () => `${declarations}\nexport default ${type};\n` }],
      diagnostics: [],
    };
  }
  const { root } = graphInForce(schema, merge);
  const { validatorModule } = await import("./validator.js");
  const files = [
    { path: typesPath, block, content: () => `${declarations}\n${validatorDeclarations(type)}` },
    { path: modulePath, block, content: () => headerOf(linked) + validatorModule(root, type) },
  ];
  if (freshnessOf(packagePath, MODULE_PACKAGE) !== "stale")
    files.push({ path: packagePath, block, content: () => MODULE_PACKAGE });
  return { files, diagnostics: register.attributed(validatorFaults(root), block) };
}

/** A folder that the user names may hold an `index.js` of their own. */
function foreignFiles(register: Register, { files }: Generated): Diagnostic[] {
  return files
    .filter(({ path }) => basename(path).startsWith("index.") && authorOf(register, path) === "other")
    .map(({ path, block }) =>
      error("output-clash", "this file would be overwritten, and bblocks did not generate it", {
        file: register.store.nameOf(path),
        block: block?.path,
        hint: "move it, or name another folder",
      }),
    );
}

export async function planTypes(
  register: Register,
  blocks: readonly LinkedBlock[],
  choice: TypesChoice,
): Promise<Generated> {
  const { folder = join(register.root, "build", "types") } = choice;
  const validators = choice.validators || register.settings.outputs.includes("validators");
  const generated: Generated = { files: [], diagnostics: [] };
  for (const linked of blocks) {
    const { files, diagnostics } = await planBlock(register, linked, join(folder, linked.block.path), validators);
    generated.files.push(...files);
    generated.diagnostics.push(...diagnostics);
  }
  if (choice.folder !== undefined) generated.diagnostics.push(...foreignFiles(register, generated));
  return generated;
}

export const generateTypes: Generator = (register, blocks) => planTypes(register, blocks, {});
