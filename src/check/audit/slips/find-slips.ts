import type { AuditFinding } from "../rules.js";
import type { Subject } from "../subject.js";
import { readData } from "../vocabulary/read-vocabulary.js";
import { splitName, type Vocabulary } from "../vocabulary/vocabulary.js";
import { checkConstants } from "./constants.js";
import { misspeltName, nearMissesIn } from "./misspelt-names.js";
import { checkPrefixConflicts } from "./prefix-conflicts.js";
import { Spellings } from "./spellings.js";
import { checkUnknownNames, unknownNamesIn } from "./unknown-names.js";
import { checkUnmapped } from "./unmapped.js";

/** Where the schemas, contexts, shapes and examples of a register have drifted apart. Each finding has its block. */
export async function findSlips(subjects: Subject[], vocabulary: Vocabulary): Promise<AuditFinding[]> {
  const compare = () => {
    const spellings = new Spellings(vocabulary.names);
    const misses = nearMissesIn(spellings);
    return { spellings, misses, unknown: unknownNamesIn(vocabulary, misses) };
  };
  let { spellings, misses, unknown } = compare();
  if (misses.size + unknown.length > 0) {
    const count = vocabulary.names.length;
    const words = new Set((await readData(subjects, vocabulary)).match(/[\p{L}\p{N}_-]+/gu));
    if (vocabulary.names.length > count) ({ spellings, misses, unknown } = compare());
    unknown = unknown.filter(({ iri = "" }) => !words.has(splitName(iri)[1]));
  }
  const unmapped = await Promise.all(subjects.map((subject) => checkUnmapped(subject, vocabulary, misses)));
  return [
    ...[...misses].map(([name, meant]) => misspeltName(name, meant, spellings)),
    ...checkUnknownNames(unknown, vocabulary, misses),
    ...checkConstants(vocabulary),
    ...checkPrefixConflicts(vocabulary),
    ...unmapped.flat(),
  ];
}
