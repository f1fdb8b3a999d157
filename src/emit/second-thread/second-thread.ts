import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { BlockOutput } from "../../register/outputs.js";
import type { Register } from "../../register/register.js";
import { packagePath } from "../../source/package-path.js";
import type { Generated, GeneratedFile } from "../generator.js";
import { type Answer, fingerprintOf, type Job, MAX_HELD_BYTES } from "./job.js";

/** With fewer, the work is done before a thread has started and read them. */
const MIN_BLOCKS = 40;
/** A smaller stack than the first thread's, so that it makes nothing which that one would refuse as too deep. */
const RESOURCE_LIMITS = { stackSizeMb: 0.9, maxYoungGenerationSizeMb: 48 };

/**
 * Makes some of the blocks' outputs while the first thread does other work. It only saves time: its files count if it
 * has read the very same sources, and where it fails, the first thread makes them and reports the fault.
 */
export class SecondThread {
  private readonly worker: Worker;
  private readonly answer: Promise<Answer | undefined>;
  private isBusy = true;

  /** Undefined where a thread would not pay. */
  static start(
    register: Register,
    options: RegisterOptions,
    blocks: readonly Block[],
    outputs: readonly BlockOutput[],
  ): SecondThread | undefined {
    const wanted = outputs.filter((name) => !register.settings.omit.includes(name));
    if (wanted.length === 0 || blocks.length < MIN_BLOCKS || availableParallelism() < 2) return undefined;
    try {
      return new SecondThread(register, options, blocks, wanted);
    } catch {
      // Node's permission model, for one, forbids threads.
      return undefined;
    }
  }

  constructor(
    private readonly register: Register,
    { urlMap, cacheDir }: RegisterOptions,
    blocks: readonly Block[],
    readonly outputs: readonly BlockOutput[],
  ) {
    // Only the first thread uses the network.
    const options = { root: register.root, sources: register.sourcesDir, urlMap, cacheDir, offline: true };
    const workerData: Job = { options, blocks: blocks.map(({ path }) => path), outputs };
    this.worker = new Worker(packagePath("dist/command/second-thread.cjs"), {
      workerData,
      execArgv: [],
      resourceLimits: RESOURCE_LIMITS,
    });
    this.answer = new Promise<Answer | undefined>((resolve) => {
      this.worker.on("message", resolve);
      for (const event of ["error", "exit"]) this.worker.on(event, () => resolve(undefined));
    }).finally(() => {
      this.isBusy = false;
    });
  }

  /** The outputs that it has made of these blocks. While it waits for them, it prints the first thread's `own` files. */
  async generated(blocks: readonly LinkedBlock[], own: GeneratedFile[]): Promise<Map<string, Generated>> {
    await this.printWhileBusy(own);
    const answer = await this.answer;
    if (answer?.fingerprint !== fingerprintOf(this.register, blocks)) return new Map();
    const byPath = new Map(blocks.map(({ block }): [string | undefined, Block] => [block.path, block]));
    return new Map(
      Object.entries(answer.outputs).map(([name, { files, diagnostics }]) => {
        const planned = files.map(({ path, block, content }) => ({
          path,
          block: byPath.get(block),
          isFresh: content === undefined,
          content: () => (typeof content === "object" ? Buffer.from(content) : (content ?? readFileSync(path))),
        }));
        return [name, { files: planned, diagnostics }];
      }),
    );
  }

  stop(): void {
    void this.worker.terminate();
  }

  private async printWhileBusy(files: GeneratedFile[]): Promise<void> {
    let held = 0;
    for (const file of files) {
      await setImmediate();
      if (!this.isBusy || held > MAX_HELD_BYTES) return;
      const content = file.content();
      file.content = () => content;
      held += content.length;
    }
  }
}
