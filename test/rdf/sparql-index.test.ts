import fc from "fast-check";
import { expect, it } from "vitest";
import { nodeEngine } from "../../src/model/shacl/node-engine.js";
import { Graph, keyOf } from "../../src/rdf/graph.js";
import { parseTurtle } from "../../src/rdf/parse-turtle.js";
import { answerFromIndex } from "../../src/rdf/sparql/answer-from-index.js";
import { Query } from "../../src/rdf/sparql/query.js";
import { Sparql } from "../../src/rdf/sparql/sparql.js";

const pick = (text) => fc.constantFrom(...text.split(" "));
const joined = (gap, ...parts) =>
  fc.tuple(...parts.map((it) => (typeof it === "string" ? fc.constant(it) : it))).map((it) => it.join(gap));
const words = (...parts) => joined(" ", ...parts);
const some = (part, minLength, maxLength) => fc.array(part, { minLength, maxLength }).map((it) => it.join(" "));

const DATA = some(words(pick(":a :b _:c"), pick(":p :q a"), pick(':a :b _:c "x" "y" "x"@en 1 01'), "."), 5, 12);
const variable = pick("?this ?v ?w");
const operand = fc.oneof(variable, variable, pick(':a "x"'));
const pair = words(pick(":p :q a :p :q ?p"), fc.oneof(variable, variable, pick(':a "x" [] ?v,:b')));
const triples = words(fc.oneof(variable, variable, pick(":a []")), fc.oneof(pair, pair, words(pair, ";", pair)), ".");
const depth = { maxDepth: 3, depthIdentifier: "query" };
const { group } = fc.letrec((tie) => ({
  group: words("{", fc.oneof(triples, triples, fc.constant("")), some(tie("element"), 0, 2), "}"),
  element: fc.oneof(
    depth,
    triples,
    words("FILTER (", tie("test"), ")"),
    words(pick("OPTIONAL MINUS "), tie("group")),
    words(tie("group"), "UNION", tie("group")),
    words("VALUES", variable, "{", some(pick(':a :b :p "x"'), 0, 3), "}"),
    words("FILTER NOT EXISTS", tie("group")),
  ),
  test: fc.oneof(
    depth,
    words(operand, pick("= !="), operand),
    words(pick("BOUND !BOUND isIRI isBlank !isLiteral"), "(", variable, ")"),
    words(operand, fc.constantFrom("IN (", "NOT IN ("), operand, ",", operand, ")"),
    words("EXISTS", tie("group")),
    words(pick("! "), "(", tie("test"), pick("|| &&"), tie("test"), ")"),
  ),
}));
const QUERY = words(
  "SELECT",
  pick("DISTINCT "),
  fc.constantFrom("?this", "?this ?v ?w", "?this (?v AS ?value) (:p AS ?path)"),
  group,
);

const graphOf = async (text) => new Graph((await parseTurtle({ file: "", text: `PREFIX : <urn:x:> ${text}` })).quads);
const queryOf = (text, bound) =>
  new Query({ text, prefixes: { "": "urn:x:" }, place: () => ({}) }, { form: "SELECT", bound });
const shown = (rows) =>
  rows
    .map((row) =>
      [...row]
        .map(([name, term]) => `${name}=${keyOf(term)}`)
        .sort()
        .join(" "),
    )
    .sort();

it("our index answers as the engine does", async () => {
  let withRows = 0;
  await fc.assert(
    fc.asyncProperty(DATA, QUERY, fc.boolean(), async (data, text, isBound) => {
      const [graph, query] = [await graphOf(data), queryOf(text, isBound ? ["this"] : [])];
      const bindings = isBound ? { this: graph.quads[0].subject } : {};
      const ours = query.simple && answerFromIndex(query.simple, graph, new Map(Object.entries(bindings)));
      if (!ours) return;
      // A query's first run is the engine's.
      const sparql = new Sparql(graph, { engine: nodeEngine });
      expect(shown(ours)).toEqual(shown(sparql.select(query, bindings)));
      sparql.close();
      if (ours.length > 0) withRows++;
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 1500) },
  );
  expect(withRows).toBeGreaterThan(200);
});

it("leaves to the engine a comparison by value, and a join that grows", async () => {
  const answer = async (data, text) => answerFromIndex(queryOf(text).simple, await graphOf(data), new Map());
  expect(await answer(":a :p 1 ; :q 01 .", "SELECT ?s { ?s :p ?v ; :q ?w FILTER(?v = ?w) }")).toBeUndefined();
  const many = Array.from({ length: 100 }, (_, n) => `:a :p ${n} .`).join("\n");
  expect(await answer(many, "SELECT ?v { ?s :p ?v . ?t :p ?w }")).toBeUndefined();
  expect(await answer(many, "SELECT ?v { ?s :p ?v }")).toHaveLength(100);
});
