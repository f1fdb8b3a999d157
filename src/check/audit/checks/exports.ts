import { join } from "node:path";
import { diagnosticsOf } from "../../../diagnostics/diagnostic.js";
import { planForms } from "../../../emit/forms/generate.js";
import type { Generated } from "../../../emit/generator.js";
import { formFolderOf } from "../../../emit/published-layout.js";
import type { LinkedBlock } from "../../../register/block.js";
import type { Register } from "../../../register/register.js";
import { isFile } from "../../../source/read-file.js";
import { freshnessOf } from "../../../source/write-files.js";
import { type AuditFinding, finding } from "../rules.js";

/** An output that `build` does not write, but a command does on request. */
interface Export {
  command: string;
  /** The file whose presence shows that it was asked for. */
  path: string;
  /** What the command gives, for each choice of its flags. */
  variants: (() => Generated | Promise<Generated>)[];
}

function openApiOf(register: Register, blocks: readonly LinkedBlock[], about?: LinkedBlock["block"]): Export {
  const variants = (["3.1", "3.0"] as const).map((oas) => async () => {
    const { planOpenApi } = await import("../../../emit/openapi/generate.js");
    return planOpenApi(register, blocks, { about, oas });
  });
  const path = join(register.root, "build", "openapi", about?.path ?? "", "openapi.json");
  return { command: `openapi ${about?.path ?? "--all"}`, path, variants };
}

function exportsOf(register: Register, linked: LinkedBlock): Export[] {
  const { block } = linked;
  const form = {
    command: `forms ${block.path}`,
    path: join(formFolderOf(register, block), "schema.json"),
    variants: [false, true].map((relax) => () => planForms(register, [linked], { relax })),
  };
  const types = {
    command: `types ${block.path}`,
    path: join(register.root, "build", "types", block.path, "index.d.ts"),
    variants: [async () => (await import("../../../emit/types/generate.js")).planTypes(register, [linked], {})],
  };
  return [form, types, openApiOf(register, [linked], block)];
}

async function check({ store }: Register, { command, variants }: Export): Promise<AuditFinding[]> {
  let stale: Generated["files"] = [];
  for (const generate of variants) {
    stale = (await generate()).files.filter(({ path, content }) => freshnessOf(path, content()) === "stale");
    if (stale.length === 0) break;
  }
  return stale.slice(0, 1).map(({ path, block }) =>
    finding("stale-export", "stale: its sources give other content, and `build` does not write it", {
      file: store.nameOf(path),
      block: block?.path,
      hint: `run \`bblocks ${command}\`, or delete it`,
    }),
  );
}

/**
 * The forms, types and OpenAPI documents under `build/` that somebody once asked for.
 * @param built the paths that `build` writes, which are checked more strictly elsewhere
 */
export async function checkExports(
  register: Register,
  blocks: readonly LinkedBlock[],
  isWhole: boolean,
  built: ReadonlySet<string>,
): Promise<AuditFinding[]> {
  const all = [...blocks.flatMap((it) => exportsOf(register, it)), ...(isWhole ? [openApiOf(register, blocks)] : [])];
  const found: AuditFinding[] = [];
  for (const it of all.filter(({ path }) => !built.has(path) && isFile(path))) {
    found.push(...(await check(register, it).catch(diagnosticsOf)));
  }
  return found;
}
