import { setImmediate } from "node:timers/promises";
import type { RecordText } from "../../records/record-text.js";
import { type CheckedBatch, checkBatch } from "./check-batch.js";
import type { RecordChecker } from "./record-checker.js";
import type { WorkerSetup, Workers } from "./workers.js";

const BATCH = { characters: 128 * 1024, records: 256, waitMs: 20 };
/** A run is small until it has checked this many batches, and for this long after the first, which loads the rules. */
const SMALL_RUN = { batches: 8, ms: 200 };
/** Each diagnostic holds its line, and between threads each would be a copy. */
const MAX_SENT_CHARACTERS = 1024 * 1024;
const MAX_BATCHES_A_JOB = 12;

/**
 * Checks records in batches, in this thread and in up to `jobs - 1` others, and hands the results over in the order
 * of the input. It holds a fixed number of batches, however many records come.
 */
export class Harvest {
  private batch: RecordText[] = [];
  private characters = 0;
  private timer?: NodeJS.Timeout;
  private workers?: Workers;
  private checkedHere: Promise<unknown> = Promise.resolve();
  private readonly own = { batches: 0, ms: 0 };
  /** For each batch under way, the moment when it and all before it have been taken. */
  private readonly underWay: Promise<void>[] = [Promise.resolve()];
  private hasEnded = false;

  constructor(
    private readonly checker: RecordChecker,
    private readonly setup: WorkerSetup,
    private readonly jobs: number,
    private readonly take: (checked: CheckedBatch) => Promise<void>,
  ) {}

  async add(record: RecordText): Promise<void> {
    // Records that trickle in get their answers without waiting for others.
    if (this.batch.push(record) === 1) this.timer = setTimeout(() => this.send(), BATCH.waitMs);
    this.characters += record.text.length;
    if (this.hasEnded) await this.underWay.at(-1);
    while (this.underWay.length > MAX_BATCHES_A_JOB * this.jobs) await this.underWay.shift();
    if (this.characters < BATCH.characters && this.batch.length < BATCH.records) return;
    const isShortOfHands = !this.send();
    await this.checkedHere;
    if (isShortOfHands && this.jobs > 1 && this.own.batches >= SMALL_RUN.batches && this.own.ms >= SMALL_RUN.ms) {
      this.workers ??= new (await import("./workers.js")).Workers(this.setup, this.jobs - 1);
      this.workers.grow();
    }
    // Lets the workers' answers, signals, a closed pipe and the caller's other work through.
    await setImmediate();
  }

  /** Whether a worker took the batch. */
  private send(): boolean {
    clearTimeout(this.timer);
    const { batch, characters } = this;
    [this.batch, this.characters] = [[], 0];
    const elsewhere = characters < MAX_SENT_CHARACTERS ? this.workers?.offer(batch) : undefined;
    const checked = elsewhere ?? this.checkHere(batch);
    const before = this.underWay.at(-1);
    const taken = Promise.all([checked, before]).then(([it]) => (this.hasEnded ? undefined : this.take(it)));
    taken.catch(() => {
      this.hasEnded = true;
    });
    this.underWay.push(taken);
    return elsewhere !== undefined;
  }

  private checkHere(batch: RecordText[]): Promise<CheckedBatch> {
    const checked = this.checkedHere.then(async () => {
      const start = performance.now();
      const result = await checkBatch(batch, this.checker, this.setup.each);
      if (this.own.batches++ > 0) this.own.ms += performance.now() - start;
      return result;
    });
    this.checkedHere = checked;
    return checked;
  }

  /** Resolves when every record so far has been taken. */
  async drain(): Promise<void> {
    this.send();
    await this.underWay.at(-1);
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    this.hasEnded = true;
    await this.workers?.close();
  }
}
