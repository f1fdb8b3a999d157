import { describe, expect, it } from "vitest";
import { convertForm } from "../../src/index.js";
import { formValidator, object, objectsIn, tabSchema, tabTitles, text, typed } from "./support/forms.js";

const field = async (schema, options) => (await convertForm(object({ x: schema }), options)).schema.properties.x;
const kind = (name, properties) => object({ "@type": typed(name), ...properties }, { required: ["@type"] });

describe("unions", () => {
  it("unwraps a single branch and drops repeated ones", async () => {
    expect(await field({ anyOf: [{ type: "integer" }] })).toEqual({ title: "X", type: "integer" });
    expect(await field({ anyOf: [text, { ...text, description: "again" }] })).toEqual({ title: "X", type: "string" });
    expect(tabTitles(await field({ anyOf: [text, { type: "number" }, text] }))).toEqual(["Text", "Number"]);
  });

  it("names tabs after their types, and tells equal names apart", async () => {
    const branches = [object({ "@id": text }), kind("ex:GeoShape", { box: text }), kind("ex:GeoShape", { line: text })];
    expect(tabTitles(await field({ anyOf: [...branches, { type: ["string", "array"] }] }))).toEqual([
      "Text",
      "Geo shape (box)",
      "Geo shape (line)",
      "Reference",
      "List",
    ]);
  });

  it("gives a patch on the items to each branch, and offers a further choice only to its own kind", async () => {
    const list = (items) => object({ parts: { type: "array", items } });
    const { schema } = await convertForm({
      allOf: [
        list({ anyOf: [kind("File", { url: text }), kind("Service", { endpoint: text })] }),
        list({ properties: { charset: text } }),
        list({ anyOf: [{ title: "Archive", ...kind("File", { members: text }) }, {}] }),
      ],
    });
    const { items } = schema.properties.parts;
    expect(tabTitles(items)).toEqual(["File", "Archive", "Service"]);
    for (const tab of items.oneOf) expect(tabSchema(schema, tab).properties).toHaveProperty("charset");
  });

  it("has no tab for a pair of branches that contradict each other", async () => {
    const figure = (title, more) => object({ type: { enum: [title] }, ...more }, { title, required: ["type"] });
    const reference = object({ "@id": text }, { required: ["@id"], additionalProperties: false });
    const union = (more) => ({ anyOf: [figure("Dot", more), figure("Line", more), { ...reference }] });
    const { schema } = await convertForm(object({ x: { allOf: [union(), union({ size: text })] } }));
    expect(tabTitles(schema.properties.x).filter((it) => !/None$/.test(it))).toEqual(["Dot", "Line", "Reference"]);
    const values = [{ type: "Line" }, { "@id": "a" }, { type: "Line", size: 1 }, { type: "Arc" }];
    const isValid = formValidator(schema);
    expect(values.map((x) => isValid({ x }))).toEqual([true, true, false, false]);
  });

  it("gives a condition on @type a tab, or its fields where the object always meets it", async () => {
    const when = (name, properties) => ({ if: { properties: { "@type": typed(name) } }, then: { properties } });
    const items = { ...kind("File"), allOf: [when("File", { size: text }), when("Table", { delimiter: text })] };
    const { schema } = await convertForm(object({ parts: { type: "array", items } }));
    const tabs = schema.properties.parts.items.oneOf;
    expect(tabs.map((tab) => [tab.title, tab.default, Object.keys(tabSchema(schema, tab).properties)])).toEqual([
      ["File", { "@type": ["File"] }, ["size", "@type"]],
      ["Table", { "@type": ["File", "Table"] }, ["size", "delimiter", "@type"]],
    ]);
  });

  it("makes one drop-down of constants, however many", async () => {
    const codes = Array.from({ length: 3000 }, (_, index) => ({ const: `c${index}`, title: `Code ${index}` }));
    expect(await field({ oneOf: codes })).toEqual({ title: "X", type: "string", oneOf: codes });
    expect((await field({ anyOf: [{ const: "a" }, { enum: ["a", "b"] }] })).enum).toEqual(["a", "b"]);
  });

  it("puts the tabs that do not fit in a row under a last one", async () => {
    const names = Array.from({ length: 12 }, (_, index) => `LongTypeName${index}`);
    const { schema } = await convertForm({ anyOf: names.map((name) => kind(name)) });
    expect(tabTitles(schema).at(-1)).toBe("More…");
    const accepts = formValidator(schema);
    expect([names, names.slice(-1), ["Other"]].map((type) => accepts({ "@type": type }))).toEqual([true, true, false]);
  });

  it("checks each level of a recursive value once", async () => {
    const next = { anyOf: [{ $ref: "#" }, object({ "@id": text }, { required: ["@id"] }), kind("Leaf")] };
    const accepts = formValidator((await convertForm(kind("Node", { next }))).schema);
    let reads = 0;
    const innermost = {
      get "@type"() {
        reads++;
        return ["Node"];
      },
    };
    const chain = Array.from({ length: 16 }).reduce((inner) => ({ "@type": ["Node"], next: inner }), innermost);
    expect(accepts(chain)).toBe(true);
    expect(reads).toBeLessThan(40);
  });
});

describe("constants", () => {
  it("gives `const` and `contains` a default, and closed choices an enum", async () => {
    expect(await field({ const: "v" })).toMatchObject({ const: "v", default: "v" });
    expect(await field(typed("a"))).toMatchObject({ default: ["a"], items: text, contains: { const: "a" } });
    const closed = await field({ ...typed("b"), items: { anyOf: [{ const: "a" }, { const: "b" }] } });
    expect(closed).toMatchObject({ default: ["b"], items: { enum: ["a", "b"] } });
    expect((await field({ type: "array", contains: { enum: [1, 2] }, maxItems: 1 })).items.enum).toEqual([1, 2]);
  });

  it("starts a record with its constants, and those of the objects that it requires", async () => {
    const conformsTo = {
      type: "array",
      allOf: ["a", "b"].map((id) => ({ contains: object({ "@id": { const: id } }) })),
    };
    const { data } = await convertForm(
      object(
        {
          "@context": object({ ex: { const: "http://example.org/" } }),
          "@type": { ...typed("Thing"), default: "Thing" },
          about: object({ conformsTo }, { required: ["conformsTo"] }),
          optional: kind("Other"),
          language: { ...text, default: "en" },
          count: { type: "integer", default: "none" },
        },
        { required: ["about"] },
      ),
    );
    expect(data).toEqual({
      "@context": { ex: "http://example.org/" },
      "@type": ["Thing"],
      about: { conformsTo: [{ "@id": "a" }, { "@id": "b" }] },
      language: "en",
    });
  });

  it("starts a required @context that declares nothing as an empty object", async () => {
    const { data } = await convertForm(object({ "@context": { type: "object" } }, { required: ["@context"] }));
    expect(data).toEqual({ "@context": {} });
  });
});

describe("draft-07", () => {
  it("has no later keyword, and lists what it cannot say", async () => {
    const { schema, diagnostics } = await convertForm(
      object(
        {
          pair: { prefixItems: [text, text], items: false },
          twice: { contains: text, minContains: 2, maxContains: 3 },
          closed: { anyOf: [object({ a: text }), object({ b: text })], unevaluatedProperties: false },
        },
        { dependentRequired: { pair: ["twice"] }, unevaluatedProperties: false },
      ),
    );
    expect(schema.$schema).toBe("http://json-schema.org/draft-07/schema#");
    expect(objectsIn(schema).flatMap(Object.keys).join()).not.toMatch(/prefixItems|Contains|unevaluated|dependentR/);
    expect(diagnostics.map(({ severity, message }) => `${severity} ${message.split(":")[0]}`).sort()).toEqual([
      "info draft-07 has no maxContains",
      "info draft-07 has no minContains",
      "info draft-07 has no unevaluatedProperties",
    ]);
  });

  it("asserts no format, and rewrites a pattern that only the Unicode flag refuses", async () => {
    const { schema } = await convertForm(object({ link: { ...text, format: "uri" }, id: { pattern: "^a\\:{b}$" } }));
    const accepts = formValidator(schema);
    expect([{ link: "no uri" }, { id: "a:{b}" }, { id: "a" }].map((it) => accepts(it))).toEqual([true, true, false]);
  });

  it("stays small when references double at each of 40 levels", async () => {
    const twice = (index) => [{ $ref: `#/$defs/d${index}` }, { $ref: `#/$defs/d${index}`, minProperties: 1 }];
    const ways = [
      (index) => object({ a: twice(index)[0], b: twice(index)[0] }, { required: ["a", "b"] }),
      (index) => ({ anyOf: twice(index) }),
      (index) => ({ allOf: twice(index) }),
    ];
    for (const level of ways) {
      const $defs = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`d${index}`, level(index + 1)]));
      const form = await convertForm({ $ref: "#/$defs/d0", $defs: { ...$defs, d40: object({ name: text }) } });
      expect(JSON.stringify(form).length).toBeLessThan(1_000_000);
    }
  });
});

it("relaxed, drops `not` and `minItems`, and offers what `contains` asks for as an enum", async () => {
  const source = object({ tags: { ...typed("a"), minItems: 2 }, name: { ...text, not: { const: "todo" } } });
  const draft = { tags: [], name: "todo" };
  expect(formValidator((await convertForm(source)).schema)(draft)).toBe(false);
  const { schema } = await convertForm(source, { relax: true });
  expect([draft, { tags: ["a", "b"] }, { tags: [1] }].map((it) => formValidator(schema)(it))).toEqual([
    true,
    true,
    false,
  ]);
  expect(schema.properties.tags.items.anyOf).toEqual([{ ...text, enum: ["a"] }, text]);
});

it("warns of a form that is too large to draw whole, and still checks all of it", async () => {
  const times = (make) => Object.fromEntries(Array.from({ length: 145 }, (_, index) => [`p${index}`, make()]));
  const source = object({ x: { anyOf: [text, object(times(() => object(times(() => text))))] } });
  const { schema, diagnostics } = await convertForm(source);
  expect(diagnostics).toMatchObject([{ code: "form-limit", severity: "warning" }]);
  const last = objectsIn(schema).findLast(({ title }) => title === "P144");
  expect(["a", 1].map((value) => formValidator(last)({ p144: value }))).toEqual([true, false]);
});
