import { isNumber } from "../../json/exact-number.js";
import { isObject, member } from "../../json/value.js";
import type { Definition } from "../../register/openapi/definition.js";
import { type Operation, operationOf } from "../../register/openapi/operation.js";
import { isVariable, type PathIndex, segmentsOf } from "./match-paths.js";
import { type Answer, get, urlUnder } from "./server.js";

/** What docs/apis.md states. */
export const SAMPLE_LIMITS = { requests: 40, bytes: 8 * 1024 * 1024, members: 3, items: 2 } as const;

const ACCEPT = "application/json, application/geo+json, application/schema+json;q=0.9";

export interface Sample extends Answer {
  /** The operation that describes it. */
  operation: Operation;
}

/** The identifiers in a list such as `collections`, `features` or `jobs`. */
function identifiersIn({ body }: Answer): string[] {
  const value = "value" in body ? body.value : undefined;
  const lists = isObject(value) ? Object.entries(value).filter(([key]) => key !== "links") : [];
  const ids = lists
    .flatMap(([, list]) => (Array.isArray(list) ? list : []))
    .map((it) => member(it, "id") ?? member(it, "jobID"));
  return ids
    .filter((id) => typeof id === "string" || isNumber(id))
    .map(String)
    .filter((id) => !/^\.{0,2}$/.test(id));
}

/** Fetches a few resources of one server by GET, each once. Addresses are made from paths, never taken from bodies. */
export class Sampler {
  readonly samples = new Map<string, Sample>();
  /** Whether a limit left something unfetched. */
  isExhausted = false;

  constructor(
    private readonly api: Definition,
    private readonly index: PathIndex,
    private readonly landingPage: string,
  ) {}

  /** The GET that the definition has for a concrete path, unless it needs a parameter that we cannot make up. */
  private operationAt(segments: string[]): Operation | undefined {
    const path = this.index.describing(segments);
    const operation = path && operationOf(this.api, path, "get");
    if (!operation || "severity" in operation) return undefined;
    const needsValue = operation.parameters.some((it) => it.text("in") !== "path" && it.at("required").value === true);
    return needsValue ? undefined : operation;
  }

  private async fetch(segments: string[]): Promise<Sample | undefined> {
    const key = JSON.stringify(segments);
    const operation = this.operationAt(segments);
    if (!operation || this.samples.has(key)) return this.samples.get(key);
    this.isExhausted ||= this.samples.size >= SAMPLE_LIMITS.requests;
    if (this.isExhausted) return undefined;
    const url = new URL(urlUnder(this.landingPage, segments));
    const isPaged =
      operation.parameters.some((it) => it.text("name") === "limit") ||
      operation.unread.some((it) => /limit/.test(it.reference));
    if (segments.length > 1 && isPaged) url.searchParams.set("limit", String(SAMPLE_LIMITS.items));
    const accept = segments[2] === "items" ? "application/geo+json, application/json;q=0.9" : ACCEPT;
    const sample = { ...(await get(this.api.register.store, url.href, accept, SAMPLE_LIMITS.bytes)), operation };
    this.samples.set(key, sample);
    return sample;
  }

  /** Concrete paths for a template. Each variable takes its values from the list above it. */
  private async expand(template: string[]): Promise<string[][]> {
    let paths: string[][] = [[]];
    for (const [at, segment] of template.entries()) {
      const longer: string[][] = [];
      for (const path of paths) {
        const list = isVariable(segment) ? await this.fetch(path) : undefined;
        const values = isVariable(segment) ? (list ? identifiersIn(list) : []) : [segment];
        const amount = template.findIndex(isVariable) === at ? SAMPLE_LIMITS.members : 1;
        const described: string[] = [];
        for (const value of values) {
          const whole = [...path, value, ...template.slice(at + 1)];
          if (described.length < amount && this.index.describing(whole)) described.push(value);
        }
        longer.push(...described.map((value) => [...path, value]));
      }
      paths = longer;
    }
    return paths;
  }

  async samplesOf(template: string): Promise<Sample[]> {
    const samples: Sample[] = [];
    for (const path of await this.expand(segmentsOf(template))) {
      const sample = await this.fetch(path);
      if (sample) samples.push(sample);
    }
    return samples;
  }
}
