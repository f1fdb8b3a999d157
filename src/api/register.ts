import { type Diagnostic, info, warning } from "../diagnostics/diagnostic.js";
import { count } from "../diagnostics/format.js";
import { folderUrlOf } from "../emit/published-layout.js";
import { planRegisterJson, registerJsonFile } from "../emit/register-json/generate.js";
import { generatedPathsOf } from "../register/block.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions } from "../register/register.js";
import { isFile } from "../source/read-file.js";
import { type WriteResult, writeGenerated } from "./shared/write-generated.js";

export interface WriteRegisterOptions extends RegisterOptions, LinkOptions {
  /** Where the register's root is published. By default `kit.base-url`, or else that of the existing file. */
  baseUrl?: string;
}

export interface WriteRegisterResult extends WriteResult {
  /** The paths of the register's blocks. */
  blocks: string[];
  /** Missing where the URLs are relative. */
  baseUrl?: string;
}

/** `bblocks register`: writes `build/register.json`, or adds to the one that the OGC pipeline wrote. */
export async function writeRegister(options: WriteRegisterOptions = {}): Promise<WriteRegisterResult> {
  const baseUrl = options.baseUrl === undefined ? undefined : folderUrlOf(options.baseUrl, "--base-url");
  const register = openRegister(options);
  const { linked, diagnostics } = await register.linkAll(register.select(), options);
  const planned = await planRegisterJson(register, { baseUrl, asOnDisk: true });

  const notes: Diagnostic[] = [];
  const unbuilt = linked.filter(({ block }) => !isFile(generatedPathsOf(block).resolved));
  if (unbuilt.length > 0 && !register.settings.omit.includes("resolved")) {
    const message = `register.json has no resolvedSchema for ${count(unbuilt.length, "block")} without that file`;
    notes.push(info("not-built", message, { hint: "`bblocks build` generates the files and links to them" }));
  }
  const configured = register.settings.baseUrl;
  if (configured !== undefined && configured !== planned.baseUrl) {
    const message = `the next \`bblocks build\` goes back to kit.base-url, ${configured}`;
    notes.push(warning("base-url-overridden", message, register.config?.place("/kit/base-url")));
  }
  const result = writeGenerated(register, registerJsonFile(register, planned), [...diagnostics, ...notes]);
  return { ...result, blocks: register.blocks.map(({ path }) => path), baseUrl: planned.baseUrl };
}
