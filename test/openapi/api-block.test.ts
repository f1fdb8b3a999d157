import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { describe, expect, it } from "vitest";
import { writeOpenApi } from "../../src/api/openapi.js";
import { makeRegister, readJson, temporaryFolder } from "../support/folders.js";
import { describeShared, SHARED, webMap } from "../support/shared.js";
import { componentOracle } from "./oracle.js";

async function write(root, options) {
  const output = join(temporaryFolder(), "openapi.json");
  const { diagnostics } = await writeOpenApi({ root, name: "api", offline: true, output, ...options });
  return { document: readJson(output), diagnostics, verdict: await new Validator().validate(output) };
}

const api = (document, others) =>
  makeRegister({ "api/bblock.json": { itemClass: "api", name: "Mine" }, "api/openapi.yaml": document, ...others });
const returning = (schema) => ({
  responses: { 200: { description: "", content: { "application/json": { schema } } } },
});

describe("an api block", () => {
  const sources = () =>
    api(
      {
        openapi: "3.0.3",
        paths: {
          "/a": { allOf: [{ $ref: "bblocks://test.read" }, { delete: { responses: { 204: { description: "" } } } }] },
          "/b": { $ref: "#paths/~1a", summary: "Again" },
          "/c": {
            get: {
              parameters: [{ $ref: "more%20parts.yaml#/alias/parameters/0" }],
              ...returning({ type: "string", nullable: true }),
            },
          },
        },
        components: { schemas: { Thing: { $ref: "bblocks://test.tree" } } },
      },
      {
        "api/more parts.yaml": { alias: { $ref: "../read/openapi.yaml#/get" } },
        "read/bblock.json": { itemClass: "path" },
        "read/openapi.yaml": {
          get: { parameters: [{ $ref: "bblocks://test.limit" }], responses: { 200: { $ref: "bblocks://test.found" } } },
        },
        "limit/bblock.json": { itemClass: "parameter", openAPIDocument: "limit.yaml" },
        "limit/limit.yaml": { name: "limit", in: "query", schema: { type: "integer" } },
        "found/bblock.json": { itemClass: "response" },
        "found/schema.yaml": returning({ type: "array", items: { $ref: "../tree/schema.yaml" } }).responses[200],
        "tree/schema.yaml": { type: "object", properties: { child: { $ref: "#" } } },
      },
    );

  it.each(["3.1", "3.0"])("gives one valid %s document of all its parts", async (oas) => {
    const { document, verdict, diagnostics } = await write(sources(), { oas });
    expect([verdict, diagnostics]).toEqual([{ valid: true }, []]);
    const { paths, components, info } = document;
    expect(info.title).toBe("Mine");
    expect(Object.keys(paths["/a"])).toEqual(["get", "delete"]);
    expect(paths["/b"]).toEqual({ ...paths["/a"], summary: "Again" });
    for (const path of ["/a", "/c"])
      expect(paths[path].get.parameters).toEqual([{ $ref: "#/components/parameters/limit" }]);
    expect(components.responses.found.content["application/json"].schema.items).toEqual({
      $ref: "#/components/schemas/Thing",
    });
    expect(Object.keys(components.schemas)).toEqual(["Thing"]);
    expect(paths["/c"].get.responses[200].content["application/json"].schema).toEqual(
      oas === "3.0" ? { type: "string", nullable: true } : { type: ["string", "null"] },
    );
  });

  it("keeps a $ref in an example as data, and says what 3.0 cannot hold", async () => {
    const example = { $ref: "no/such/file" };
    const root = api({
      openapi: "3.1.0",
      paths: { "/": { get: { parameters: [{ name: "a", in: "query", schema: {}, example }] } } },
      webhooks: { new: { post: {} } },
    });
    const { document, diagnostics } = await write(root, { oas: "3.0" });
    expect(document.paths["/"].get.parameters[0].example).toEqual(example);
    expect(document["x-webhooks"]).toEqual({ new: { post: {} } });
    expect(diagnostics).toMatchObject([{ code: "oas30-omitted", excerpt: expect.stringContaining("webhooks") }]);
  });

  it("warns of what is no valid OpenAPI, in the file that has it", async () => {
    const root = api(
      { paths: { "/": { get: { responses: { 200: { $ref: "r.yaml" } } } } } },
      { "api/r.yaml": "description: x\nheders: {}\n" },
    );
    expect((await write(root)).diagnostics).toMatchObject([
      { code: "invalid-openapi", severity: "warning", file: "_sources/api/r.yaml", line: 2 },
    ]);
  });

  it.each([
    [{ $ref: "bblocks://test.gone" }, "ref-unresolved"],
    [{ $ref: "#/paths/~1" }, "ref-loop"],
    [{ get: { parameters: [{ $ref: "#/paths/~1/get/parameters/0" }] } }, "ref-loop"],
    [{ get: returning({ $ref: "gone.yaml" }) }, "ref-unresolved"],
    [{ allOf: [{ get: { summary: "a" } }, { get: { summary: "b" } }] }, "invalid-openapi"],
  ])("is refused for %j", async (item, code) => {
    await expect(write(api({ paths: { "/": item } }))).rejects.toMatchObject({
      diagnostics: [{ code, file: "_sources/api/openapi.yaml", line: expect.any(Number) }],
    });
  });

  it("never overwrites its source, and a part is no document", async () => {
    const root = sources();
    await expect(writeOpenApi({ root, name: "api", output: join(root, "_sources/api/openapi.yaml") })).rejects.toThrow(
      /own sources/,
    );
    await expect(write(root, { name: "read" })).rejects.toThrow(/a part of an API/);
  });
});

describe.each(["3.1", "3.0"])("in %s", (oas) => {
  const kind = (name) => ({ properties: { kind: { const: name } } });

  it.each(["strict", "override"])(
    "a discriminator's mapping follows the components' names (merge: %s)",
    async (merge) => {
      const root = makeRegister(
        {
          "river/schema.yaml": kind("flowing"),
          "lake/schema.yaml": kind("still"),
          "sea/schema.yaml": kind("salt"),
          "water/schema.yaml": {
            oneOf: [{ $ref: "../river/schema.yaml" }, { $ref: "#/$defs/Pond" }, { $ref: "#/$defs/Well" }],
            discriminator: {
              propertyName: "kind",
              mapping: {
                flowing: "../river/schema.yaml",
                still: "bblocks://test.lake",
                salt: "sea",
                small: "Pond",
                dry: "gone.yaml",
              },
            },
            $defs: { Pond: kind("small"), Well: kind("Well") },
          },
        },
        `kit: {merge: ${merge}}`,
      );
      const { document, diagnostics } = await write(root, { name: "water", oas });
      const { schemas } = document.components;
      const kinds = Object.entries(schemas.water.discriminator.mapping).map(([value, to]) => {
        const { kind } = schemas[to.replace("#/components/schemas/", "")].properties;
        return [value, kind.const ?? kind.enum[0]];
      });
      expect(kinds).toEqual(["flowing", "still", "salt", "small", "Well"].map((it) => [it, it]));
      expect(diagnostics).toMatchObject([
        { code: "discriminator-unresolved", excerpt: expect.stringContaining('"dry"') },
      ]);
    },
  );

  it("a property named $ref does not look like a reference", async () => {
    const root = makeRegister({
      "link/schema.yaml": { properties: { $ref: { type: "string" } }, additionalProperties: false },
    });
    const { document, verdict, diagnostics } = await write(root, { name: "link", oas });
    expect(verdict).toEqual({ valid: true });
    const { accepts } = await componentOracle(document)("link");
    expect([{ $ref: "x" }, { $ref: 1 }, { other: "x" }].map(accepts)).toEqual([true, false, oas === "3.0"]);
    expect(diagnostics).toHaveLength(oas === "3.0" ? 1 : 0);
  });
});

describeShared("the real api blocks", () => {
  const web = join(SHARED, "web");
  const urlMap = webMap();
  const cases = [
    ["bblocks-ogcapi-processes", "v1/api"],
    ["bblocks-examples", "custom-api"],
  ];

  it.each(cases.flatMap((it) => ["3.0", "3.1"].map((oas) => [...it, oas])))(
    "%s %s is valid %s",
    async (register, name, oas) => {
      const { document, verdict, diagnostics } = await write(join(web, "ogcincubator.github.io", register), {
        name,
        oas,
        urlMap,
      });
      expect(verdict).toEqual({ valid: true });
      expect(diagnostics.filter(({ code }) => code === "invalid-openapi")).toEqual([]);
      expect(Object.keys(document.paths)).toHaveLength(8);
      expect(Object.keys(document.paths["/jobs/{jobId}"])).toEqual(["get", "delete"]);
      expect(await componentOracle(document)("statusInfo").then(({ accepts }) => accepts({}))).toBe(false);
    },
  );
});
