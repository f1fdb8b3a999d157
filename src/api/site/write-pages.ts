import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { blockPageOf } from "../../emit/published-layout.js";
import { packProfiles } from "../../emit/site/form/form-files.js";
import { draftBlockPage } from "../../emit/site/pages/block-page.js";
import type { PackedProfile } from "../../emit/site/pages/form-config.js";
import { searchIndexOf } from "../../emit/site/pages/search-index.js";
import { commonFiles, formsOf, reportFiles, type SiteFiles } from "../../emit/site/plan-site.js";
import type { SearchIndex } from "../../emit/site/search-entry.js";
import { Site, type SiteParts } from "../../emit/site/site.js";
import type { SiteFolder } from "../../emit/site/site-folder.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { type BlockChecks, verdictsOf } from "../shared/verdicts.js";

/** What the pages need of a build. It keeps no register in memory. */
export interface Built {
  folder: SiteFolder;
  parts: Omit<SiteParts, "register" | "linked" | "verdicts">;
  /** By its path, the faults of each block that was not built. */
  broken: ReadonlyMap<string, Diagnostic[]>;
  hasForms: boolean;
}

/** A string that was cut from a file's text keeps all of that text in memory, and its copy does not. */
const detached = structuredClone;

/** Writes the blocks' pages, a share of the blocks at a time, and at last the pages that are about all of them. */
export class PageWriter {
  readonly checks: BlockChecks[] = [];
  readonly warnings: Diagnostic[] = [];
  private readonly search: SearchIndex[] = [];
  private readonly profiles: PackedProfile[] = [];

  constructor(private readonly built: Built) {}

  /** A page also looks into the schemas of the blocks that its own reaches. */
  private async linkedFor(register: Register, blocks: readonly Block[]): Promise<LinkedBlock[]> {
    const reached = await Promise.all(blocks.map((block) => register.reaches(block)));
    const linked: LinkedBlock[] = [];
    for (const block of new Set([...blocks, ...reached.flat()])) {
      const { schema } = await register.link(block);
      if (schema && !this.built.broken.has(block.path)) linked.push({ block, schema });
    }
    return linked;
  }

  /** @param check is called as late as can be, since another thread may still be at it */
  async writeBlocks(register: Register, blocks: readonly Block[], check: () => Promise<BlockChecks[]>): Promise<void> {
    const { folder, parts, hasForms } = this.built;
    const linked = await this.linkedFor(register, blocks);
    const known = new Map<string, BlockChecks>();
    const site = new Site({ ...parts, register, linked, verdicts: { ...verdictsOf(register, []), blocks: known } });
    const pages: SiteFiles = new Map();
    for (const block of blocks) pages.set(blockPageOf(block), await draftBlockPage(site, block));
    this.search.push(detached(await searchIndexOf(site, blocks)));
    if (hasForms) this.profiles.push(...detached(await packProfiles(site, blocks)));

    for (const checks of await check()) known.set(checks.path, checks);
    folder.hideSecretsOf(register);
    await folder.write(new Map([...pages, ...formsOf(site, blocks)]));
    const withoutTurtle = [...known.values()].map((it) => ({
      ...it,
      results: it.results.map(({ turtle, ...rest }) => rest),
    }));
    this.checks.push(...detached(withoutTurtle));
    this.warnings.push(...detached([...register.warnings, ...site.warnings]));
  }

  async writeCommon(register: Register): Promise<void> {
    const { folder, parts, hasForms } = this.built;
    const site = new Site({ ...parts, register, linked: [], verdicts: verdictsOf(register, this.checks) });
    const digests = { search: () => this.search, profiles: () => this.profiles };
    await folder.write(new Map([...commonFiles(site, hasForms, digests), ...reportFiles(site)]));
    this.warnings.push(...site.warnings);
  }
}
