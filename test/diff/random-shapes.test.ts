// Random shapes, each with one random edit. `validate --shacl` judges every witness, and tests every proof on random records.
import { expect, it } from "vitest";
import { diff } from "../../src/index.js";
import { Random } from "../../src/reason/random.js";
import { PREFIXES } from "../support/checks.js";
import { makeRegister } from "../support/folders.js";
import { validity } from "./support.js";

const EDITS = Number(process.env.DIFF_EDITS ?? 40);
const RECORDS = 80;
const random = new Random(Number(process.env.DIFF_SEED ?? 1));
const KEYS = ["ex:a", "ex:b"];
const some = (most, make) => Array.from({ length: random.between(1, most) }, make);

const PARAMETERS = {
  minCount: [0, 1, 2],
  maxCount: [0, 1, 2],
  minLength: [1, 2, 3],
  maxLength: [1, 2, 3],
  minInclusive: [0, 1, 2],
  maxExclusive: [1, 2, 3],
  datatype: ["xsd:string", "xsd:integer"],
  nodeKind: ["sh:Literal", "sh:IRIOrLiteral", "sh:BlankNode", "sh:BlankNodeOrIRI"],
  class: ["ex:A", "ex:B"],
  pattern: ['"^x"', '"^x+$"', '"x|y"'],
  in: ['("x")', '("x" "xy")', '("x" "xy" 1)'],
  hasValue: ['"x"', 1],
  equals: KEYS,
  disjoint: KEYS,
  severity: ["sh:Warning", "sh:Violation"],
  node: ["ex:S"],
};

/** A shape is a list of [keyword, value], where a value is a text or a list of shapes. */
function constraint(hasPath, depth) {
  if (depth < 2 && random.next() < 0.3) {
    const keyword = random.pick([
      "or",
      "and",
      "xone",
      "not",
      "node",
      "property",
      ...(hasPath ? ["qualifiedValueShape"] : []),
    ]);
    const inner = () => shape(keyword === "property" || random.next() < 0.4, depth + 1);
    return [keyword, /or|and|xone/.test(keyword) ? some(3, inner) : [inner()]];
  }
  // SHACL leaves open what a shape means that leads back to itself through a negation.
  const keywords = Object.keys(PARAMETERS).filter(
    (it) => (hasPath || !/Count/.test(it)) && (depth === 0 || it !== "node"),
  );
  const keyword = random.pick(keywords);
  return [keyword, random.pick(PARAMETERS[keyword])];
}

function shape(hasPath, depth) {
  return [...(hasPath ? [["path", random.pick(KEYS)]] : []), ...some(2, () => constraint(hasPath, depth))];
}

function turtleOf(statements) {
  const lines = statements.map(([keyword, value]) => {
    if (!Array.isArray(value)) return `sh:${keyword} ${value}`;
    const shapes = value.map((it) => `[ ${turtleOf(it)} ]`).join(" ");
    if (keyword === "qualifiedValueShape")
      return `sh:${keyword} ${shapes} ; sh:qualifiedMinCount 1 ; sh:qualifiedMaxCount 1`;
    return `sh:${keyword} ${/or|and|xone/.test(keyword) ? `( ${shapes} )` : shapes}`;
  });
  return lines.join(" ;\n");
}

const shapesIn = (statements, depth = -1) => [
  [statements, depth],
  ...statements.flatMap(([, value]) => (Array.isArray(value) ? value.flatMap((it) => shapesIn(it, depth + 1)) : [])),
];

function withAnEdit(top) {
  const copy = structuredClone(top);
  const [statements, depth] = random.pick(shapesIn(copy).slice(1));
  const hasPath = statements[0][0] === "path";
  const at = random.between(Number(hasPath), statements.length - 1);
  const [keyword, value] = statements[at];
  random.pick([
    () => statements.splice(at, 1),
    () => statements.push(constraint(hasPath, depth)),
    () => statements.push(...statements.splice(at, 1)),
    () => statements.splice(at, 1, constraint(hasPath, depth)),
    ...Array(3).fill(() => {
      if (!Array.isArray(value)) statements[at] = [keyword, random.pick(PARAMETERS[keyword])];
      else if (/or|and|xone/.test(keyword)) value.splice(0, random.between(0, 1), shape(false, depth + 1));
    }),
  ])();
  return copy;
}

function record(depth = 0) {
  const value = () =>
    depth < 2 && random.next() < 0.25
      ? record(depth + 1)
      : random.pick(["x", "xx", "xy", "yyyy", "", 0, 1, 2, 3, { "@id": "ex:i" }]);
  const members = KEYS.flatMap((key) =>
    random.next() < 0.7 ? [[key, random.next() < 0.6 ? value() : some(3, value)]] : [],
  );
  return { "@type": depth === 0 ? "ex:A" : random.pick(["ex:A", "ex:B", "ex:C"]), ...Object.fromEntries(members) };
}

it("gives no false witness and no false proof", async () => {
  const tops = Array.from({ length: EDITS }, () => [
    ["targetClass", "ex:A"],
    ...some(2, () => ["property", [shape(true, 0)]]),
  ]);
  const versions = [tops, tops.map(withAnEdit)].map((all) => all.map((it) => `${PREFIXES}ex:S ${turtleOf(it)} .\n`));
  const sides = versions.map((all) => {
    const files = all.flatMap((shapes, index) => [
      [
        `b${index}/schema.yaml`,
        { type: "object", properties: { "@type": { type: "string" }, "ex:a": true, "ex:b": true } },
      ],
      [`b${index}/context.jsonld`, { "@context": { ex: "http://example.org/" } }],
      [`b${index}/rules.shacl`, shapes],
    ]);
    return makeRegister(Object.fromEntries(files));
  });
  const records = Array.from({ length: RECORDS }, () => record());
  const tally = { same: 0, compatible: 0, breaking: 0, unknown: 0, missed: 0 };
  const wrong = [];
  for (const { block, aspects } of (await diff(...sides)).blocks) {
    const { verdict, witness } = aspects.shapes;
    const tried = verdict === "breaking" ? [witness] : records;
    const [was, is] = [await validity(sides[0], block, tried), await validity(sides[1], block, tried)];
    const [isLost, isWon] = [was.some((it, at) => it && !is[at]), is.some((it, at) => it && !was[at])];
    tally[verdict]++;
    tally.missed += verdict === "unknown" && isLost;
    const isRight = { same: !isLost && !isWon, compatible: !isLost, breaking: isLost, unknown: true }[verdict];
    if (!isRight) wrong.push([verdict, ...versions.map((all) => all[block.slice(1)])]);
  }
  if (process.env.DIFF_EDITS) console.log(tally);
  expect(wrong).toEqual([]);
  expect(Math.min(tally.same, tally.compatible, tally.breaking)).toBeGreaterThan(EDITS / 12);
});
