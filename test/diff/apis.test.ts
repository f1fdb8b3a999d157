// What is compared though no record of the block reaches it: an API, and the entries of a type library.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { diff, diffSchemas } from "../../src/index.js";
import { writeTree } from "../support/folders.js";
import { edited, messagesOf } from "./support.js";

const API = {
  openapi: "3.1.0",
  info: { title: "Tides", version: "1" },
  paths: {
    "/stations/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
      get: {
        parameters: [{ $ref: "#/components/parameters/limit" }],
        responses: {
          200: {
            description: "One",
            content: { "application/json": { schema: { $ref: "#/components/schemas/Station" } } },
          },
          404: { description: "None" },
        },
      },
      put: {
        requestBody: { content: { "application/json": { schema: { type: "object" } } } },
        responses: { 204: { description: "Done" } },
      },
    },
  },
  components: {
    parameters: { limit: { name: "limit", in: "query", schema: { type: "integer", maximum: 100 } } },
    schemas: { Station: { type: "object", required: ["name"], properties: { name: { type: "string" } } } },
  },
};

function changed(edit) {
  const api = structuredClone(API);
  edit({ api, ...api.components, path: api.paths["/stations/{id}"], ...api.paths["/stations/{id}"] });
  return api;
}

const apiSides = (after) =>
  edited(
    { "tides/bblock.json": { name: "Tides", itemClass: "api" }, "tides/openapi.yaml": API },
    { "tides/openapi.yaml": after },
  );

describe("an api block", () => {
  it.each([
    ["breaking", "the path `/stations/{id}` is gone", ({ api }) => delete api.paths["/stations/{id}"]],
    ["breaking", "`PUT /stations/{id}` is gone", ({ path }) => delete path.put],
    [
      "breaking",
      "`limit` of `GET /stations/{id}` is now required",
      ({ api }) => (api.components.parameters.limit.required = true),
    ],
    [
      "breaking",
      "`key` of `GET /stations/{id}` is new, and required",
      ({ get }) => get.parameters.push({ name: "key", in: "header", required: true }),
    ],
    ["breaking", "`limit` of `GET /stations/{id}` is gone", ({ get }) => get.parameters.pop()],
    ["breaking", "must now be at most 10", ({ api }) => (api.components.parameters.limit.schema.maximum = 10)],
    ["breaking", "the response `200` of `GET /stations/{id}` is gone", ({ get }) => delete get.responses[200]],
    [
      "breaking",
      "the media type `application/json` of the response `200`",
      ({ get }) => (get.responses[200].content = { "text/html": {} }),
    ],
    ["breaking", "`name` is no longer required", ({ schemas }) => delete schemas.Station.required],
    [
      "breaking",
      "the request body of `PUT /stations/{id}` is now required",
      ({ put }) => (put.requestBody.required = true),
    ],
    ["compatible", "the path `/readings` is new", ({ api }) => (api.paths["/readings"] = {})],
    ["compatible", "must now be at most 500", ({ api }) => (api.components.parameters.limit.schema.maximum = 500)],
    ["compatible", "`depth` is now required", ({ schemas }) => schemas.Station.required.push("depth")],
    ["compatible", "the response `404` of `GET /stations/{id}` is gone", ({ get }) => delete get.responses[404]],
    ["unknown", "`security` of `GET /stations/{id}` has changed", ({ get }) => (get.security = [{ key: [] }])],
  ])("is %s where %s", async (verdict, words, edit) => {
    const { blocks, passed } = await diff(...apiSides(changed(edit)));
    expect([blocks[0].verdict, passed, messagesOf(blocks[0]).join("\n")]).toEqual([
      verdict,
      verdict !== "breaking",
      expect.stringContaining(words),
    ]);
  });

  it("is the same with other wording, another name for a variable, and a reference written out", async () => {
    const after = changed(({ api, path, get }) => {
      api.info.title = "Sea levels";
      get.parameters = [api.components.parameters.limit];
      path.parameters[0].name = "station";
      api.paths = { "/stations/{station}": path };
    });
    expect((await diff(...apiSides(after))).blocks).toMatchObject([{ verdict: "same", changes: [] }]);
  });

  it("fails where a reference now leads nowhere", async () => {
    const { blocks, passed } = await diff(...apiSides(changed(({ api }) => delete api.components.parameters)));
    expect([passed, blocks[0].verdict, blocks[0].changes.at(-1).kind]).toEqual([false, "unknown", "source"]);
  });

  it("follows the schema of another block", async () => {
    const api = changed(
      ({ put }) => (put.requestBody.content["application/json"].schema = { $ref: "../unit/schema.yaml" }),
    );
    const sources = {
      "tides/bblock.json": { itemClass: "api" },
      "tides/openapi.yaml": api,
      "unit/schema.yaml": { enum: ["m", "s"] },
    };
    expect((await diff(...edited(sources, { "unit/schema.yaml": { enum: ["m"] } }))).blocks[0].verdict).toBe(
      "breaking",
    );
  });
});

describe("a file that is no schema", () => {
  const limit = API.components.parameters.limit;
  it.each([
    ["breaking", API, changed(({ api }) => (api.paths = {}))],
    ["breaking", { ...API, paths: undefined }, { ...API, paths: undefined, components: {} }],
    ["breaking", limit, { ...limit, required: true }],
    ["same", limit, { ...limit, description: "How many." }],
    ["unknown", { kinds: { A: { type: "string" }, B: { type: "number" } } }, { kinds: { A: { type: "string" } } }],
  ])("is %s, by what it holds", async (verdict, before, after) => {
    const folder = writeTree({ "old.json": before, "new.json": after });
    const files = ["old.json", "new.json"].map((it) => join(folder, it));
    expect([(await diff(...files)).blocks[0].verdict, (await diffSchemas(...files)).verdict]).toEqual([
      verdict,
      verdict,
    ]);
  });
});

describe("a type library", () => {
  const $defs = { Depth: { type: "number" }, Bearing: { type: "number", maximum: 360 } };
  const library = (after, root = {}, isTypeLibrary = undefined) =>
    edited(
      { "units/bblock.json": { isTypeLibrary }, "units/schema.yaml": { ...root, $defs } },
      { "units/schema.yaml": { ...root, $defs: after } },
    );

  it.each([
    ["breaking", "the definition `Bearing` is gone", { Depth: $defs.Depth }],
    ["breaking", "the definition `Bearing` is renamed to `Heading`", { Depth: $defs.Depth, Heading: $defs.Bearing }],
    ["breaking", "`Depth` must now be at least 0", { ...$defs, Depth: { type: "number", minimum: 0 } }],
    ["compatible", "the definition `Speed` is new", { ...$defs, Speed: { type: "integer" } }],
  ])("is %s where %s", async (verdict, message, after) => {
    const { blocks, passed } = await diff(...library(after));
    expect([blocks[0].aspects.definitions.verdict, passed, messagesOf(blocks[0])]).toEqual([
      verdict,
      verdict !== "breaking",
      [message],
    ]);
  });

  it("is any block that is marked so, while another may drop what it does not use", async () => {
    const root = { required: ["a"] };
    expect([(await diff(...library({}, root, true))).passed, (await diff(...library({}, root))).passed]).toEqual([
      false,
      true,
    ]);
  });
});
