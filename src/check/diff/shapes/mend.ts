// A record that a new rule refuses often fails the old shapes too. This edits it until it passes them.
import type { Term } from "@rdfjs/types";
import { joinPointer, valueAt } from "../../../json/pointer.js";
import { isObject, type Json, member } from "../../../json/value.js";
import type { Targeted } from "../../../model/refusals/apply-shapes.js";
import type { RecordSpace, Trial } from "../../../model/refusals/record-space.js";
import { replacedAt } from "../../../model/refusals/variations.js";
import { XSD } from "../../../rdf/graph.js";
import type { ShaclResult } from "../../../rdf/shacl/constraint.js";
import type { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { shapePatternOf } from "../../../rdf/xsd/pattern.js";
import { withMember } from "../../../reason/members.js";
import { likelyMatches } from "../../../reason/patterns/matches.js";
import { Random } from "../../../reason/random.js";

const MAX_EDITS = 6;
const MAX_SHAPES = 20;
const LONGEST_TEXT = 1000;
const ANY_VALUES: Json[] = ["text", 1, { "@id": "https://example.org/node" }, {}];

function valuesOf(term: Term): Json[] {
  if (term.termType !== "Literal") return [{ "@id": term.value }, term.value];
  const { value, language, datatype } = term;
  if (datatype.value === `${XSD}integer` && Number.isSafeInteger(Number(value))) return [Number(value)];
  if (language) return [{ "@value": value, "@language": language }];
  return [datatype.value === `${XSD}string` ? value : { "@value": value, "@type": datatype.value }];
}

/** The values that a shape and those inside it name, and those at their bounds. */
function valuesNamedBy(file: ShapesFile, start: Term): Json[] {
  const shapes = new Set([file.shapeOf(start)]);
  const values: Json[] = [];
  for (const { constraints } of shapes) {
    for (const { keyword, parameter, members = [], shapes: inner, flags } of constraints) {
      const bound = Number(parameter.value);
      if (shapes.size < MAX_SHAPES) for (const it of inner) shapes.add(file.shapeOf(it));
      if (keyword === "in") values.push(...members.flatMap(valuesOf));
      else if (keyword === "hasValue") values.push(...valuesOf(parameter));
      else if (keyword === "class") values.push({ "@type": parameter.value }, { "@type": [parameter.value] });
      else if (keyword.endsWith("Length") && bound >= 0 && bound < LONGEST_TEXT) values.push("x".repeat(bound));
      else if (keyword.endsWith("clusive"))
        values.push(...(Number.isFinite(bound) ? [bound, bound - 1, bound + 1] : valuesOf(parameter)));
      const pattern = keyword === "pattern" && shapePatternOf(parameter.value, flags);
      if (pattern instanceof RegExp) values.push(...likelyMatches(pattern, new Random(1), 2));
    }
  }
  return values;
}

/** Copies of a record, edited where a result has its fault. */
async function* editsFor(
  space: RecordSpace,
  trial: Trial,
  file: ShapesFile,
  result: ShaclResult,
): AsyncGenerator<Json> {
  const record = trial.record as Json;
  const { focus, path, shape } = result;
  const keys = await trial.keysOf({ focus });
  const node = valueAt(record, joinPointer("", ...keys));
  const siblings = isObject(node)
    ? Object.entries(node).flatMap(([key, it]) => (key[0] === "@" ? [] : [it as Json]))
    : [];
  const values = [...valuesNamedBy(file, shape), ...siblings, ...ANY_VALUES];
  if (result.value) {
    const own = await trial.keysOf(result);
    for (const value of own.length > 0 ? values : []) yield replacedAt(record, own, value);
  }
  if (!isObject(node) || path?.termType !== "NamedNode") return;
  const routes = space
    .positionIn(record, keys)
    .slot.routesOf(path.value)
    .flatMap((it) => (it.keys.length === 1 ? it.keys : []));
  const key = routes.find((it) => member(node, it) !== undefined) ?? routes[0];
  if (key === undefined) return;
  const present = [member(node, key) ?? []].flat();
  const lists = values.flatMap((it) => [[...present, it], it]);
  for (const value of [...lists, present.slice(1), undefined])
    yield replacedAt(record, keys, withMember(node, key, value));
}

/** Edits records of one block, within a budget, since each try runs the engine. */
export class Mender {
  private triesLeft = 200;

  /**
   * Each edit has to leave fewer violations of the old shapes. Throws a `BblocksError` where a shape cannot be applied.
   * @param stillShows whether the new rule still refuses an edited record
   */
  async mended(
    space: RecordSpace,
    start: Trial,
    oldFiles: ShapesFile[],
    stillShows: (record: Json) => Promise<Trial | undefined>,
  ): Promise<Json | undefined> {
    const all = oldFiles.flatMap((file) => file.targeting.map((shape): Targeted => [file, shape]));
    const faultsOf = (trial: Trial, shapes: Targeted[]) =>
      trial
        .outcomesOf(shapes)
        .flatMap(({ violations }, index) => violations.map((result) => ({ result, of: shapes[index] as Targeted })));
    let trial = start;
    for (let edits = 0; edits <= MAX_EDITS && this.triesLeft > 0; edits++) {
      const faults = faultsOf(trial, all);
      const [first] = faults;
      if (!first) return trial.record;
      const failed = [...new Set(faults.map(({ of }) => of))];
      let better: Trial | undefined;
      for await (const record of editsFor(space, trial, first.of[0], first.result)) {
        if (!space.accepts(record)) continue;
        if (--this.triesLeft < 0) break;
        const edited = await stillShows(record);
        better = edited && faultsOf(edited, failed).length < faults.length ? edited : undefined;
        if (better) break;
      }
      if (!better) break;
      trial = better;
    }
    return undefined;
  }
}
