import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A seeded source of choices. */
function chooser(seed) {
  let state = seed;
  return (items) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return items[(state >>> 8) % items.length];
  };
}

/**
 * Renames of one kind, drawn from the names that a register's files hold: `[kind, from, to, block]`.
 * The names are found by plain searches, which share nothing with the command.
 */
export function randomRenames(root, kind, seed, count) {
  const choose = chooser(seed);
  const names = readdirSync(join(root, "_sources"), { recursive: true })
    .map((it) => it.replaceAll("\\", "/"))
    .sort();
  const read = (name) => readFileSync(join(root, "_sources", name), "utf8");
  const all = (files, pattern) => [
    ...new Set(files.flatMap((name) => [...read(name).matchAll(pattern)].map((it) => it[1]))),
  ];
  const schemas = names.filter((name) => name.endsWith("/schema.yaml"));
  const shapes = names.filter((name) => name.endsWith(".shacl"));
  const keysOf = (schema) =>
    all([schema], /^ {2}(?: {4})?['"]?([a-z]\w+:\w+|[a-z]+[A-Z]\w+)['"]?:\s*$/gm).filter(
      (it) => !/Of$|Properties|Items/.test(it),
    );
  const draw = {
    term(index) {
      const from = choose(all(shapes, /sh:(?:path|targetClass|class)\s+((?!rdf|skos)[a-z]+:\w+)/g));
      // Every other one leaves its namespace.
      return [from, index % 2 ? `https://example.org/vocabulary/moved${index}` : `${from}Anew`];
    },
    key(index) {
      const schema = choose(schemas.filter((it) => keysOf(it).length > 0));
      return [choose(keysOf(schema)), `key${index}`, schema.replace("/schema.yaml", "")];
    },
    namespace(index) {
      const from = choose(
        all(shapes, /@prefix \w+:\s*<(?!http:\/\/www.w3.org\/(?:1999|200[0-2]|ns\/shacl))(http.*?)>/g),
      );
      return [from, index % 2 ? `${from}v2/` : `https://example.org/ns${index}#`];
    },
    block(index) {
      const path = choose(schemas).replace("/schema.yaml", "");
      const from = index % 3 === 2 && path.includes("/") ? path.replace(/\/[^/]*$/, "") : path;
      return [from, [`${from}Anew`, `moved/deeper/${from}`][index % 2]];
    },
  };
  return Array.from({ length: count }, (_, index) => [kind, ...draw[kind](index)]);
}
