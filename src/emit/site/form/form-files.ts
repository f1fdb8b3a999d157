import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { stringifyJson } from "../../../json/stringify.js";
import type { Json } from "../../../json/value.js";
import { candidateOf } from "../../../records/profiles.js";
import { type Block, hasSchema } from "../../../register/block.js";
import type { LinkedSchema } from "../../../schema/link/linker.js";
import { packagePath } from "../../../source/package-path.js";
import type { Content } from "../../../source/write-files.js";
import { FORM_ASSETS, FORM_PROFILES, type PackedProfile } from "../pages/form-config.js";
import { checkFilesOf, checksOf, formPageOf, renderFormPage, rulesFor } from "../pages/form-page.js";
import { Links, type Site } from "../site.js";
import { packSchema } from "./packed-schema.js";

type Planned = [path: string, content: () => Content | Promise<Content>];

/** A JSON string holds no raw line break, so this touches nothing but layout. */
const compactJson = (value: Json): string => `${stringifyJson(value).replace(/\n */g, "")}\n`;

/** The form's scripts, and the SPARQL engine. That comes from its own package, so that ours need not hold 4 MB more. */
function assets(): Planned[] {
  const folder = packagePath("dist", FORM_ASSETS);
  const engine = (name: string): string => createRequire(import.meta.url).resolve(`oxigraph/${name}`);
  const sources = [
    ...readdirSync(folder)
      .sort()
      .map((name) => [name, `${folder}/${name}`]),
    ["oxigraph.js", engine("web.js")],
    ["oxigraph.wasm", engine("web_bg.wasm")],
  ];
  return sources.map(([name, path]) => [`${FORM_ASSETS}/${name}`, () => readFileSync(path as string)]);
}

/** So that a form can go by what a record declares, as the command does. */
export async function packProfiles(site: Site, blocks: readonly Block[]): Promise<PackedProfile[]> {
  const packed: PackedProfile[] = [];
  for (const block of blocks.filter((it) => it.isProfile && hasSchema(it))) {
    const { demands, reach } = await candidateOf(site.register, block);
    if (demands.length === 0) continue;
    packed.push({
      ...checksOf(site, new Links(FORM_PROFILES), block, await rulesFor(site, block)),
      reach,
      demands: demands.map(({ uri, alternatives, when }) => ({
        uri,
        alternatives,
        when: when.map(({ condition, holds }) => ({ condition: compactJson(packSchema(condition)), holds })),
      })),
    });
  }
  return packed;
}

/** The pages of these blocks' forms, and what each checks by. */
export function formFiles(site: Site, blocks: readonly Block[]): Planned[] {
  return blocks.flatMap((block): Planned[] => {
    const { schema, rules } = checkFilesOf(block);
    return [
      [formPageOf(block), () => renderFormPage(site, block)],
      [schema, () => compactJson(packSchema((site.schemaOf(block) as LinkedSchema).root))],
      [rules, async () => `${JSON.stringify(await rulesFor(site, block))}\n`],
    ];
  });
}

/** What all forms share. */
export function commonFormFiles(profiles: () => Promise<PackedProfile[]>): Planned[] {
  return [[FORM_PROFILES, async () => `${JSON.stringify(await profiles())}\n`], ...assets()];
}
