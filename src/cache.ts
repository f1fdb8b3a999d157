/** What `Map` and `WeakMap` share. */
interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** The table's value for a key. Where it has none, `compute` makes one and the table keeps it. */
export function cached<Key, Value>(table: Table<Key, Value>, key: Key, compute: (key: Key) => NoInfer<Value>): Value {
  let value = table.get(key);
  if (value === undefined && !table.has(key)) {
    value = compute(key);
    table.set(key, value);
  }
  return value as Value;
}

/** A function that computes its result once for each object, and forgets it with the object. */
export function memoized<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => cached(known, key, compute);
}

/** The items under each key, in their order. `Map.groupBy` does the same, but Node 20 lacks it. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A function that computes its result at the first call. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}
