// The words for a record that has no profile.
import { nearest } from "../diagnostics/suggest.js";
import { isDeclared, type UriDemand } from "./declared-profiles.js";

/** What one profile demands of the record. */
export interface Need {
  name: string;
  demands: UriDemand[];
  /** How many of the record's keys its schema knows. */
  knownKeys: number;
}

const MAX_LISTED = 4;
const MAX_URI_LENGTH = 100;

export function someOf(texts: string[], most = MAX_LISTED): string {
  const shown = texts.slice(0, most).map((it) => (it.length > MAX_URI_LENGTH ? `${it.slice(0, MAX_URI_LENGTH)}…` : it));
  return shown.join(", ") + (texts.length > most ? ` and ${texts.length - most} more` : "");
}

export const describeDemands = (demands: UriDemand[]): string =>
  someOf(demands.map(({ uri, alternatives }) => [uri, ...alternatives].join(" or ")));

/** The nearest profile and the URIs that the record lacks for it. A URI with a slip counts as nearly there. */
export function describeNearest(needs: Need[], declared: ReadonlySet<string>): { text: string; hint?: string } {
  const wanted = new Set(needs.flatMap(({ demands }) => demands.map(({ uri }) => uri)));
  const absent = [...wanted].filter((uri) => !declared.has(uri));
  const strangers = [...declared].filter((uri) => !wanted.has(uri)).slice(0, 50);
  const slips = new Map(strangers.map((uri) => [nearest(uri, absent), uri]));
  const [best] = needs
    .map((need) => {
      const lacking = need.demands.filter((it) => !isDeclared(it, declared));
      const far = lacking.filter(({ uri }) => !slips.has(uri)).length;
      return { ...need, lacking, far, near: need.demands.length - far };
    })
    .sort(
      (a, b) => Math.sign(b.near) - Math.sign(a.near) || a.far - b.far || b.near - a.near || b.knownKeys - a.knownKeys,
    );
  if (!best) return { text: "no profile of this register requires a conformance URI" };
  const meant = best.lacking.find(({ uri }) => slips.has(uri))?.uri;
  return {
    text: `The nearest, ${best.name}, needs ${describeDemands(best.lacking)}`,
    hint: meant && `is ${slips.get(meant)} meant to be ${meant}?`,
  };
}
