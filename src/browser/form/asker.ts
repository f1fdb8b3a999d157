import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Reply, Setting } from "./worker/messages.js";

/** A pattern or a query that has not ended by then never will. */
const TIME_LIMIT_MS = 20_000;

export function settingOf({ checks, profiles, conformsToPath, prefixes }: FormConfig): Setting {
  const absolute = (url: string): string => new URL(url, location.href).href;
  const located = { ...checks, schema: absolute(checks.schema), rules: absolute(checks.rules) };
  return { checks: located, profiles: absolute(profiles), conformsToPath, prefixes };
}

/** Asks the worker one question at a time. Of those that wait, only the last is still worth asking. */
export class Asker<Asked, Result> {
  private worker?: Worker;
  private running?: (answer: Result) => void;
  private waiting?: [Asked, (answer: Result) => void];
  private clock?: ReturnType<typeof setTimeout>;

  /** @param failed what stands for an answer that cannot be had */
  constructor(private readonly failed: (reason: string) => Result) {}

  ask(question: Asked, onAnswer: (answer: Result) => void): void {
    this.waiting = [question, onAnswer];
    if (!this.running) this.next();
  }

  private next(): void {
    const [question, onAnswer] = this.waiting ?? [];
    [this.running, this.waiting] = [onAnswer, undefined];
    if (!question) return;
    this.worker ??= this.start();
    this.worker.postMessage(question);
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const finish = (answer: Result): void => {
      clearTimeout(this.clock);
      this.running?.(answer);
      this.next();
    };
    const giveUp = (reason: string): void => {
      worker.terminate();
      this.worker = undefined;
      finish(this.failed(reason));
    };
    worker.onerror = () => giveUp("a script could not be loaded");
    worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
      clearTimeout(this.clock);
      if (data === "working") this.clock = setTimeout(giveUp, TIME_LIMIT_MS, "it took too long");
      else if (data !== "loading") finish("result" in data ? data.result : this.failed(data.failure));
    };
    return worker;
  }
}
