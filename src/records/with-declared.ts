import { entriesOf, isObject, type Json, member, objectFrom } from "../json/value.js";

type Spelling = (uri: string) => Json;

const SPELLINGS: Spelling[] = [(uri) => ({ "@id": uri }), (uri) => uri];

function* added(value: Json | undefined, path: readonly string[], items: Json[]): Generator<Json> {
  const [name, ...rest] = path;
  if (name === undefined) {
    if (isObject(value) && Array.isArray(value["@list"])) yield { ...value, "@list": [...value["@list"], ...items] };
    else yield [value ?? [], items].flat();
    if (value === undefined && items.length === 1) yield items[0] as Json;
  } else if (Array.isArray(value)) {
    const at = Math.max(
      value.findIndex((item) => member(item, name) !== undefined),
      0,
    );
    for (const item of added(value[at], path, items)) yield value.toSpliced(at, 1, item);
  } else if (value === undefined || isObject(value)) {
    for (const inner of added(member(value, name), rest, items))
      yield objectFrom([...entriesOf(value ?? {}), [name, inner]]);
  }
}

/** Copies of a record that declare these URIs too, in each way that a schema may want them written. */
export function* withDeclared(record: Json, path: readonly string[], uris: string[]): Generator<Json> {
  for (const spelling of SPELLINGS) yield* added(record, path, uris.map(spelling));
}
