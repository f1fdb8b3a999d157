import { cached } from "../../cache.js";
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { Place } from "../../diagnostics/place.js";
import { describeClient } from "./clients.js";
import type { Sample } from "./fill-templates.js";
import { type Prediction, predict } from "./predict.js";
import { type Scene, type Target, targetOf } from "./scene.js";
import { withinTimeLimit } from "./time-limit.js";
import type { Client } from "./variables.js";

/** One request, and what is expected of it. */
export interface Case extends Prediction {
  sample: Sample;
  /** Percent-encoded, under the folder's address. */
  path: string;
  client: Client;
  target?: Target;
  /** What the checks have found, in a few words each. */
  faults: string[];
}

/** What one check finds wrong with one case. */
export interface CaseFault {
  at: Case;
  message: string;
  hint?: string;
}

function encodePathBytes(bytes: string): string {
  const escaped = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return bytes.replace(/[^\w$\-.+!*'(),:;@&=/~]/g, escaped);
}

export function casesOf(scene: Scene, sample: Sample, file: string): Case[] {
  const { htaccess, base, clients } = scene;
  const path = encodePathBytes(sample.path);
  let trying: Place = { file };
  const run = (): Case[] => {
    // Each pattern by itself first, so that one which never finishes can be named.
    for (const { pattern, place } of htaccess.rules) {
      trying = place;
      pattern?.regex.test(sample.path);
    }
    trying = { file };
    return clients.map((client) => {
      const prediction = predict(htaccess, base, sample.path, client);
      return { ...prediction, sample, path, client, target: targetOf(scene, sample, client, prediction), faults: [] };
    });
  };
  return withinTimeLimit(run, () => trying);
}

export function describeRequest({ path, client }: Case): string {
  return `/${path}${client.accept === "*/*" ? "" : ` for ${describeClient(client)}`}`;
}

/** One error for each rule: its first finding, and how many of its other URLs have one. */
export function reportByRule(code: Diagnostic["code"], findings: CaseFault[], file: string): Diagnostic[] {
  const byPlace = new Map<Place | undefined, CaseFault[]>();
  for (const finding of findings) {
    const place = finding.at.rules.at(-1)?.place;
    cached(byPlace, place, () => []).push(finding);
  }
  const inOrder = [...byPlace].sort(([a], [b]) => (a?.line ?? 0) - (b?.line ?? 0));
  return inOrder.map(([place = { file }, group]) => {
    const { at, message, hint } = group[0] as CaseFault;
    const others = new Set(group.map((finding) => finding.at.path)).size - 1;
    const more = others > 0 ? ` (and ${count(others, "more URL")})` : "";
    return error(code, `${describeRequest(at)} ${message}${more}`, { ...place, hint });
  });
}

/** Targets under the register's base URL that name nothing. */
export function findMissingTargets({ published }: Scene, cases: Case[]): CaseFault[] {
  return cases.flatMap((at) => {
    const path = at.target && published?.pathOf(at.target.url);
    const missing = path === undefined ? undefined : published?.missing(path);
    if (!missing) return [];
    at.faults.push("no such file or block");
    return { at, message: `leads to ${at.location}, which names no file or block of this register`, ...missing };
  });
}

/** Conformance URIs for which no client gets a redirect. */
export function findUnredirected(uris: { uri: string; path: string; place: Place }[], cases: Case[]): Diagnostic[] {
  return uris.flatMap(({ uri, path, place }) => {
    const own = cases.filter(({ sample }) => sample.path === path);
    if (own.some(({ status, location }) => location !== undefined || status === "unknown")) return [];
    const needsSlash = cases.some(({ sample, location }) => location !== undefined && sample.path === `${path}/`);
    const hint = needsSlash ? 'a rule takes it with a last slash only; end its pattern with "/?$"' : undefined;
    return warning("redirect-missing", `no rule redirects the conformance URI ${uri}`, { ...place, hint });
  });
}
