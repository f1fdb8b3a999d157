import { Worker } from "node:worker_threads";
import type { RecordText } from "../../records/record-text.js";
import type { RegisterOptions } from "../../register/open-register.js";
import { packagePath } from "../../source/package-path.js";
import type { CheckedBatch } from "./check-batch.js";
import type { RecordCheckOptions } from "./record-checker.js";

/** Plain data only. */
export type WorkerSetup = RegisterOptions & RecordCheckOptions & { each?: boolean };

interface Thread {
  worker: Worker;
  isReady: boolean;
  waiting: { resolve(checked: CheckedBatch): void; reject(cause: unknown): void }[];
}

/** Enough that a worker has work while the first thread is busy with a batch of its own. */
const MAX_WAITING = 4;
/** With a limit in sight, V8 collects garbage sooner, and a thread stays small. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1000, stackSizeMb: 1.15 };
/** A record's triples and drafts are many short-lived objects. */
const ROOM_TO_FRAME = { maxYoungGenerationSizeMb: 48 };

/** The threads beside the first. They take a batch only when ready, so no run waits for one to start. */
export class Workers {
  private readonly threads: Thread[] = [];
  private failure?: { cause: unknown };

  constructor(
    private readonly setup: WorkerSetup,
    private readonly most: number,
  ) {}

  /** Doubles the threads, once the last ones have started. */
  grow(): void {
    if (!this.threads.every(({ isReady }) => isReady)) return;
    const wanted = Math.min(this.most, this.threads.length * 2 + 1);
    while (this.threads.length < wanted) this.threads.push(this.start());
  }

  private start(): Thread {
    const resourceLimits = this.setup.frame ? { ...RESOURCE_LIMITS, ...ROOM_TO_FRAME } : RESOURCE_LIMITS;
    const options = { workerData: this.setup, resourceLimits, execArgv: [] };
    const worker = new Worker(packagePath("dist/check/records/worker.js"), options);
    const thread: Thread = { worker, isReady: false, waiting: [] };
    worker.on("message", (message: CheckedBatch | "ready") => {
      if (message === "ready") thread.isReady = true;
      else thread.waiting.shift()?.resolve(message);
    });
    const fail = (cause: unknown): void => {
      thread.isReady = false;
      for (const { reject } of thread.waiting.splice(0)) reject(cause);
    };
    worker.on("error", (cause) => {
      this.failure ??= { cause };
      fail(cause);
    });
    worker.on("exit", () => fail(new Error("a worker thread ended before its records were checked")));
    return thread;
  }

  /** Undefined where none is free. */
  offer(batch: RecordText[]): Promise<CheckedBatch> | undefined {
    if (this.failure) return Promise.reject(this.failure.cause);
    const free = this.threads.filter(({ isReady, waiting }) => isReady && waiting.length < MAX_WAITING);
    const [thread] = free.sort((a, b) => a.waiting.length - b.waiting.length);
    if (!thread) return undefined;
    thread.worker.postMessage(batch);
    return new Promise((resolve, reject) => thread.waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }
}
