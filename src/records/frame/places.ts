// From a pointer into a framed record to the line of the file that it was framed from.
import type { Place } from "../../diagnostics/place.js";
import { splitPointer } from "../../json/pointer.js";
import { isObject, type Json, member } from "../../json/value.js";
import type { Edge, Resource, SourceGraph } from "./graph.js";
import type { Member } from "./write-object.js";

/** What each object and array of a record was written from. */
export type Trace = Map<object, { node: Resource; members: Member[] } | { edges: readonly Edge[] }>;

/** The nearest place that is known. A node that the file describes apart from its mention is found where it is described. */
export function placeIn(
  source: SourceGraph,
  trace: Trace,
  record: Json,
  pointer: string,
  part: "key" | "value" = "key",
): Place {
  let place = (): Place => source.placeOfSubject(0);
  let value: Json | undefined = record;
  let [members, depth]: [Member[], number] = [[], 0];
  const enter = (): void => {
    const traced = isObject(value) ? trace.get(value) : undefined;
    if (!traced || !("node" in traced)) return;
    [members, depth] = [traced.members, 0];
    if (traced.node.statement >= 0 && members.some(({ edges }) => edges.length > 0))
      place = () => source.placeOfSubject(traced.node.statement);
  };
  enter();
  for (const token of splitPointer(pointer)) {
    const traced = typeof value === "object" && value !== null ? trace.get(value) : undefined;
    if (traced && "edges" in traced) {
      const edge = traced.edges[Array.isArray(value) ? Number(token) : Object.keys(value as object).indexOf(token)];
      if (edge) place = () => source.placeOf(edge.statement, "value");
    } else {
      members = members.filter(({ key }) => (key.nests[depth] ?? key.name) === token);
      const found = members[0]?.key.nests.length === depth++ ? members[0] : undefined;
      const [edge] = found?.edges ?? [];
      if (edge) place = () => source.placeOf(edge.statement, found?.edges.length === 1 ? part : "key");
      if (found) members = [];
    }
    value = member(value, token);
    if (value === undefined) break;
    enter();
  }
  return place();
}
