import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { makeRegister } from "../support/folders.js";

/** The block "it", resolved, and its warnings. */
async function resolved(sources, config = "") {
  const warnings = [];
  const file = join(makeRegister(sources, config), "_sources/it/schema.yaml");
  const { $schema: _, ...schema } = await resolveSchema(file, { offline: true, onWarning: (it) => warnings.push(it) });
  return { schema, warnings };
}

describe("nullable", () => {
  const inApi = (openapi, A, more = {}) => ({
    "api/bblock.json": {},
    "api/openapi.yaml": { openapi, components: { schemas: { A, B: { type: "string" } } } },
    "it/schema.yaml": { $ref: "bblocks://test.api#/components/schemas/A" },
    ...more,
  });
  const NULLABLE = { type: "string", nullable: true };

  it("counts in an OpenAPI 3.0 document, with its boolean bounds", async () => {
    expect(
      await resolved(inApi("3.0.3", { type: "number", nullable: true, maximum: 1, exclusiveMaximum: true })),
    ).toEqual({
      schema: { type: ["number", "null"], maximum: 1, exclusiveMaximum: 1 },
      warnings: [],
    });
  });

  it("counts in a file without a dialect that such a document refers to", async () => {
    const { schema } = await resolved(inApi("3.0.0", { $ref: "part.yaml" }, { "api/part.yaml": NULLABLE }));
    expect(schema).toEqual({ type: ["string", "null"] });
  });

  it.each([
    ["in OpenAPI 3.1", inApi("3.1.0", NULLABLE), "", /only OpenAPI 3.0/],
    ["in a file without a dialect", { "it/schema.yaml": NULLABLE }, "", /kit\.nullable/],
    [
      "under a $schema, whatever the setting",
      { "it/schema.yaml": { $schema: "http://json-schema.org/draft-07/schema#", ...NULLABLE } },
      "kit: {nullable: true}",
      /only OpenAPI 3.0/,
    ],
    ["beside a $ref", inApi("3.0.3", { $ref: "#/components/schemas/B", nullable: true }), "", /beside \$ref/],
    ["without a type", inApi("3.0.3", { allOf: [{ type: "string" }], nullable: true }), "", /beside "type"/],
  ])("has no effect %s, and a warning says so", async (_, sources, config, words) => {
    const { schema, warnings } = await resolved(sources, config);
    expect(JSON.stringify(schema)).not.toContain('"null"');
    expect(warnings).toMatchObject([{ code: "keyword-ignored" }]);
    expect(`${warnings[0].message} ${warnings[0].hint}`).toMatch(words);
  });
});

describe("a root-relative $id", () => {
  const UNIT = { $id: "/shapes/unit", enum: ["m"] };
  const using = ($id, $ref) => ({ "it/schema.yaml": { $id, items: { $ref } } });

  it.each([
    ["in another block", { ...using("/shapes/it", "/shapes/unit"), "unit/schema.yaml": UNIT }],
    ["by a reference that is relative to another", { ...using("/shapes/it", "unit"), "unit/schema.yaml": UNIT }],
    ["from a schema with a web $id", { ...using("https://example.org/it", "/shapes/unit"), "unit/schema.yaml": UNIT }],
    ["in a file beside the schema", { ...using("/shapes/it", "/shapes/unit"), "it/units.json": UNIT }],
  ])("is found %s", async (_, sources) => {
    expect((await resolved(sources)).schema.items).toEqual({ enum: ["m"] });
  });

  it("that nothing has is named as such", async () => {
    await expect(resolved(using("/shapes/it", "/shapes/none"))).rejects.toThrow(/has that \$id/);
  });
});

it.each(["04", "06", "07"])("a hyper-schema of draft-%s is read as that draft", async (draft) => {
  const own = { $schema: `http://json-schema.org/draft-${draft}/hyper-schema#`, dependencies: { a: ["b"] } };
  expect((await resolved({ "it/schema.yaml": own })).schema).toEqual({ dependentRequired: { a: ["b"] } });
});

it("a draft-04 id that stands twice is only a warning", async () => {
  const properties = { a: { id: "name", type: "string" }, b: { id: "name", type: "number" } };
  const { schema, warnings } = await resolved({
    "it/schema.yaml": { $schema: "http://json-schema.org/draft-04/schema#", properties },
  });
  expect([schema.properties.b, warnings.length]).toEqual([{ type: "number" }, 1]);
});

it("an $id that reads like a pointer may stand twice, since a reference goes by the place", async () => {
  const $id = "#/properties/b";
  const properties = { a: { $id, type: "string" }, b: { $id, type: "number" }, c: { $ref: $id } };
  const { schema } = await resolved({
    "it/schema.yaml": { $schema: "http://json-schema.org/draft-07/schema#", properties },
  });
  expect(schema.properties.c).toEqual({ type: "number" });
});

describe("a file that is no schema", () => {
  it.each([
    "Error: access denied",
    '{"message": "Not Found", "documentation_url": "https://example.org/"}',
    '{"type": "about:blank", "title": "Forbidden", "status": 403}',
    '{"error": {"code": 401, "type": "auth"}}',
    '{"@context": {"name": "https://schema.org/name", "items": {"@id": "https://example.org/items"}}}',
    '{"type": "Feature", "id": 1, "geometry": null, "properties": {"name": "a"}}',
  ])("is refused, as an entry and behind a reference: %s", async (text) => {
    const faultsOf = (sources) =>
      resolved(sources).then(
        () => [],
        ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error"),
      );
    expect(await faultsOf({ "it/schema.yaml": text })).not.toEqual([]);
    expect((await faultsOf({ "it/schema.yaml": { items: { $ref: "a.yaml" } }, "it/a.yaml": text }))[0]).toMatchObject({
      file: "_sources/it/a.yaml",
    });
  });

  it("such as a whole OpenAPI document, cannot be a part of one", async () => {
    const sources = {
      "it/schema.yaml": { items: { $ref: "api.yaml" } },
      "it/api.yaml": { openapi: "3.1.0", paths: {} },
    };
    await expect(resolved(sources)).rejects.toMatchObject({ diagnostics: [{ code: "not-a-schema" }] });
  });

  it.each([{}, { description: "Anything" }, { type: "string", unit: "m" }, { name: "limit", in: "query", schema: {} }])(
    "is not %j",
    async (own) => expect((await resolved({ "it/schema.yaml": own })).schema).toEqual(own),
  );
});
