import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { BlockOutput } from "../../register/outputs.js";
import type { Register } from "../../register/register.js";
import { isWorthAThread, startThread, type Thread } from "../../source/thread.js";
import type { Generated, GeneratedFile } from "../generator.js";
import { type Answer, fingerprintOf, type Job, MAX_HELD_BYTES } from "./job.js";

/** A smaller stack than the first thread's, so that it makes nothing which that one would refuse as too deep. */
const STACK_MB = 0.9;

/**
 * Makes some of the blocks' outputs while the first thread does other work. It only saves time: its files count if it
 * has read the very same sources, and where it fails, the first thread makes them and reports the fault.
 */
export class SecondThread {
  private readonly thread: Thread<Answer>;
  private isBusy = true;

  /** Undefined where a thread would not pay. */
  static start(
    register: Register,
    options: RegisterOptions,
    blocks: readonly Block[],
    outputs: readonly BlockOutput[],
  ): SecondThread | undefined {
    const wanted = outputs.filter((name) => !register.settings.omit.includes(name));
    const pays = wanted.length > 0 && isWorthAThread(blocks.length);
    return pays ? new SecondThread(register, options, blocks, wanted) : undefined;
  }

  constructor(
    private readonly register: Register,
    { urlMap, cacheDir }: RegisterOptions,
    blocks: readonly Block[],
    readonly outputs: readonly BlockOutput[],
  ) {
    // Only the first thread uses the network.
    const options = { root: register.root, sources: register.sourcesDir, urlMap, cacheDir, offline: true };
    const job: Job = { options, blocks: blocks.map(({ path }) => path), outputs };
    this.thread = startThread("second-thread.cjs", job, STACK_MB);
    void this.thread.answer.then(() => {
      this.isBusy = false;
    });
  }

  /** The outputs that it has made of these blocks. While it waits for them, it prints the first thread's `own` files. */
  async generated(blocks: readonly LinkedBlock[], own: GeneratedFile[]): Promise<Map<string, Generated>> {
    await this.printWhileBusy(own);
    const answer = await this.thread.answer;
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
    this.thread.stop();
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
