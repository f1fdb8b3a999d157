import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { generateForms } from "../../emit/forms/generate.js";
import { planBuild } from "../../emit/plan-build.js";
import { planRegisterJson } from "../../emit/register-json/generate.js";
import { openSite } from "../../emit/site/plan-site.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { Preview } from "../../serve/preview.js";
import type { OutputFile } from "../../source/write-files.js";
import type { BuildResult } from "../build/index.js";
import { incrementalBuild } from "../build/watch.js";
import { type BlockChecks, checkBlocks, verdictsOf } from "../shared/verdicts.js";
import { writeGenerated } from "../shared/write-generated.js";
import type { ServeOptions } from "./options.js";

const HEAD_START_MS = 200;

/**
 * Keeps a preview up to date. Checking every example takes seconds, so a save checks the blocks that it touched and is
 * shown; the other blocks are checked afterwards, and pages reload again only if one of their results has changed.
 */
export class Rebuilder {
  private readonly build: ReturnType<typeof incrementalBuild>;
  private readonly checked = new Map<string, BlockChecks>();
  private unwritten: OutputFile[] = [];
  private background = Promise.resolve();
  private stopped = false;
  /** Whether a result has changed since the pages were last shown. */
  private hasNews = false;

  constructor(
    private readonly preview: Preview,
    private readonly options: ServeOptions,
  ) {
    this.build = incrementalBuild(options);
  }

  async rebuild(open: () => Register, changed: ReadonlySet<string>): Promise<BuildResult> {
    await this.stop();
    const register = open();
    this.preview.open(register);
    const { linked, result } = await (this.options.write === false
      ? this.buildInMemory(register)
      : this.build(() => register, changed));
    // The form pages need their files, even where a build leaves them out.
    if (this.options.write !== false) {
      this.unwritten = register.settings.omit.includes("forms") ? (await generateForms(register, linked)).files : [];
    }
    const touched = new Set([...changed].map((path) => register.blockAt(path)));
    const isUrgent = (block: Block): boolean => touched.has(block) || !this.checked.has(block.path);
    const later = register.blocks.filter((block) => !isUrgent(block));
    await this.check(register, register.blocks.filter(isUrgent));
    await this.show(register, linked);
    this.stopped = false;
    this.background = this.checkTheRest(register, linked, later);
    return result;
  }

  /** Resolves once the checks in the background have let go. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.background;
  }

  private async buildInMemory(register: Register): Promise<{ linked: LinkedBlock[]; result: BuildResult }> {
    const { linked, diagnostics: warnings } = await register.linkAll(register.select(), this.options);
    const generated = await planBuild(register, linked, { forSite: true });
    const result = writeGenerated(register, { ...generated, files: [] }, warnings);
    this.unwritten = generated.files;
    return {
      linked,
      result: { ...result, blocks: linked.map(({ block }) => block.path), skipped: [], stale: [], missing: [] },
    };
  }

  private async check(register: Register, blocks: readonly Block[]): Promise<void> {
    for (const checked of await checkBlocks(register, blocks, this.options)) {
      this.hasNews ||= JSON.stringify(checked) !== JSON.stringify(this.checked.get(checked.path));
      this.checked.set(checked.path, checked);
    }
  }

  private async checkTheRest(register: Register, linked: LinkedBlock[], blocks: Block[]): Promise<void> {
    try {
      // The page that reloads comes first.
      await pause(HEAD_START_MS);
      for (const block of blocks) {
        if (this.stopped) return;
        await this.check(register, [block]);
        await nextTurn();
      }
      if (this.hasNews && !this.stopped) await this.show(register, linked);
    } catch (thrown) {
      this.preview.showErrors(diagnosticsOf(thrown));
    }
  }

  private async show(register: Register, linked: LinkedBlock[]): Promise<void> {
    const checked = register.blocks.flatMap(({ path }) => this.checked.get(path) ?? []);
    const [registerJson, verdicts] = [await planRegisterJson(register), verdictsOf(register, checked)];
    this.preview.show(await openSite({ register, linked, generated: this.unwritten, registerJson, verdicts }));
    this.hasNews = false;
  }
}
