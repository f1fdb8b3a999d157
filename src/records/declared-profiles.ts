// Which profiles a record declares. It imports nothing of Node, so the browser's form makes the same choice.
import type { Json } from "../json/value.js";
import type { RequiredUri } from "../register/conformance.js";
import type { SchemaNode } from "../schema/node.js";

export type UriDemand = Pick<RequiredUri, "uri" | "alternatives" | "when">;

/** A profile, as far as the choice needs to know it. */
export interface Candidate {
  /** From `requiredUris`, with the conditional ones. */
  demands: readonly UriDemand[];
  /** How many other blocks its schema reaches, in any register. */
  reach: number;
}

export interface Declaration<Profile> {
  /** Each profile whose URIs the record declares, all of them. The first is the record's own. */
  profiles: Profile[];
  /** The first profiles, where several have the same URIs and nothing tells which is meant. Mostly empty. */
  tied: Profile[];
  /** The declared URIs that no profile has. */
  unchecked: string[];
  /** The declared URIs whose profiles all need some other URI too, which the record lacks. */
  incomplete: string[];
}

type Accepts = (schema: SchemaNode, value: Json) => boolean;

const urisOf = (demands: readonly UriDemand[]): string[] => demands.flatMap((it) => [it.uri, ...it.alternatives]);

export const isDeclared = (demand: UriDemand, declared: ReadonlySet<string>): boolean =>
  urisOf([demand]).some((uri) => declared.has(uri));

/** The URIs that a profile demands of this record, each once. */
export function demandsOn(record: Json, { demands }: Candidate, accepts: Accepts): UriDemand[] {
  const applying = demands.filter(({ when }) =>
    when.every(({ condition, holds }) => accepts(condition, record) === holds),
  );
  return applying.filter(({ uri }, index) => applying.findIndex((other) => other.uri === uri) === index);
}

/**
 * The profile with the most URIs comes first, and of equals the one that reaches more blocks.
 * @param declared the record's conformance URIs, from `valuesAlong`
 */
export function declaredProfiles<Profile extends Candidate>(
  record: Json,
  declared: ReadonlySet<string>,
  candidates: readonly Profile[],
  accepts: Accepts,
): Declaration<Profile> {
  const met = candidates
    .map((profile) => ({ profile, demands: demandsOn(record, profile, accepts) }))
    .filter(({ demands }) => demands.length > 0 && demands.every((it) => isDeclared(it, declared)))
    .sort((a, b) => b.demands.length - a.demands.length || b.profile.reach - a.profile.reach);
  const signature = ({ profile, demands }: (typeof met)[number]): string =>
    JSON.stringify([
      profile.reach,
      demands.length,
      ...new Set(
        urisOf(demands)
          .filter((it) => declared.has(it))
          .sort(),
      ),
    ]);
  const [own] = met.map(signature);
  const tied = met.filter((it) => signature(it) === own).map(({ profile }) => profile);
  const [known, checked] = [candidates, met.map(({ profile }) => profile)].map(
    (all) => new Set(all.flatMap(({ demands }) => urisOf(demands))),
  ) as [Set<string>, Set<string>];
  return {
    profiles: met.map(({ profile }) => profile),
    tied: tied.length > 1 ? tied : [],
    unchecked: [...declared].filter((uri) => !known.has(uri)),
    incomplete: [...declared].filter((uri) => known.has(uri) && !checked.has(uri)),
  };
}
