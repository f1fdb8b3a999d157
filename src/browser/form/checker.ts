import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Answer, Question, Reply, Setting } from "./worker/messages.js";

/** A pattern or a query that has not ended by then never will. */
const TIME_LIMIT_MS = 20_000;

export function settingOf({ checks, profiles, conformsToPath, prefixes }: FormConfig): Setting {
  const absolute = (url: string): string => new URL(url, location.href).href;
  const located = { ...checks, schema: absolute(checks.schema), rules: absolute(checks.rules) };
  return { checks: located, profiles: absolute(profiles), conformsToPath, prefixes };
}

/** Asks the worker one question at a time. Of those that wait, only the last is still worth asking. */
export class Checker {
  private worker?: Worker;
  private running?: (answer: Answer) => void;
  private waiting?: [Question, (answer: Answer) => void];
  private clock?: ReturnType<typeof setTimeout>;

  ask(question: Question, onAnswer: (answer: Answer) => void): void {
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
    const finish = (answer: Answer): void => {
      clearTimeout(this.clock);
      this.running?.(answer);
      this.next();
    };
    const giveUp = (unchecked: string): void => {
      worker.terminate();
      this.worker = undefined;
      finish({ isValid: false, remarks: [], unchecked });
    };
    worker.onerror = () => giveUp("the checks could not be loaded");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      clearTimeout(this.clock);
      if (data === "working") this.clock = setTimeout(giveUp, TIME_LIMIT_MS, "the check took too long");
      else if (data !== "loading") finish(data);
    };
    return worker;
  }
}
