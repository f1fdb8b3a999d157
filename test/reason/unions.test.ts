import { expect, it } from "vitest";
import { diffSchemas } from "../../src/index.js";
import { Random } from "../../src/reason/random.js";
import { oracle } from "../support/oracle.js";

const KINDS = {
  "a required tag": (name) => ({
    type: "object",
    required: ["kind", name],
    properties: { kind: { const: name }, [name]: { type: "string" } },
    additionalProperties: false,
  }),
  "a key of their own": (name) => ({
    type: "object",
    required: [name],
    properties: { [name]: { type: "number" } },
    additionalProperties: false,
  }),
  "a nested tag": (name) => ({
    type: "object",
    required: ["head"],
    properties: { head: { type: "object", required: ["kind"], properties: { kind: { enum: [name, `${name}!`] } } } },
  }),
  "a first item": (name) => ({ type: "array", minItems: 1, prefixItems: [{ const: name }] }),
  "a constant": (name) => ({ const: name, title: name }),
};
const unionOf = (count, branch) => ({ oneOf: Array.from({ length: count }, (_, index) => branch(`n${index}`)) });

it.each(Object.keys(KINDS))("a long oneOf whose branches differ by %s may grow, and not shrink", async (kind) => {
  const [short, long] = [40, 41].map((count) => unionOf(count, KINDS[kind]));
  expect((await diffSchemas(short, long)).verdict).toBe("compatible");
  expect((await diffSchemas(long, short)).verdict).toBe("breaking");
});

it("the tag may be required beside the oneOf", async () => {
  const branch = (name) => ({ properties: { kind: { const: name } }, required: [name] });
  const [short, long] = [300, 301].map((count) => ({ type: "object", required: ["kind"], ...unionOf(count, branch) }));
  expect((await diffSchemas(short, long)).verdict).toBe("compatible");
});

it("a new branch that overlaps an old one breaks", async () => {
  const before = unionOf(30, KINDS["a required tag"]);
  const { verdict, witness } = await diffSchemas(before, {
    oneOf: [...before.oneOf, { required: ["n7"], type: "object" }],
  });
  expect([verdict, witness.kind]).toEqual(["breaking", "n7"]);
});

it("no record refutes what is proved of random unions", async () => {
  const TAGS = ["a", "b", "c", "d", "e", 1, "1", null];
  const records = [...TAGS, {}, { x: 1 }, ...TAGS.flatMap((kind) => [{ kind }, { kind, x: 1 }])];
  const tally = { same: 0, compatible: 0, additive: 0, breaking: 0 };
  for (let seed = 1; seed <= Number(process.env.BBLOCKS_RANDOM_PAIRS ?? 120); seed++) {
    const random = new Random(seed);
    const tag = () => ({ enum: random.shuffled(TAGS).slice(0, random.pick([1, 1, 2])) });
    const branch = () =>
      random.next() < 0.15
        ? tag()
        : {
            ...(random.next() < 0.8 && { type: "object" }),
            properties: random.next() < 0.95 ? { kind: tag() } : {},
            required: random.pick([["kind"], ["kind"], ["kind", "x"], ["x"], []]),
            ...(random.next() < 0.3 && { additionalProperties: false }),
          };
    const branches = Array.from({ length: 8 }, branch);
    const [before, after] = random.shuffled([{ oneOf: branches }, { oneOf: branches.slice(1) }]);
    const [wasValid, isValid] = [await oracle(before), await oracle(after)];
    const { verdict, witness } = await diffSchemas(before, after);
    tally[verdict]++;
    if (witness !== undefined) expect(wasValid(witness) && !isValid(witness), `seed ${seed}`).toBe(true);
    else {
      const differs = (it) => wasValid(it) !== isValid(it) && (verdict !== "compatible" || wasValid(it));
      expect([verdict === "unknown", records.filter(differs)], `seed ${seed}`).toEqual([false, []]);
    }
  }
  expect(Math.min(tally.compatible, tally.breaking)).toBeGreaterThan(5);
});
