import { join } from "node:path";
import { expect, it } from "vitest";
import { postprocess, writeOpenApi } from "../../src/index.js";
import { makeRegister, readJson, readText } from "../support/folders.js";

it("keeps each relative address good in the one document, or warns", async () => {
  const examples = {
    json: { externalValue: "../samples/a.json" },
    xml: { externalValue: "../samples/a%20b.xml" },
    gone: { externalValue: "gone.json" },
    hidden: { externalValue: "../.secret.json" },
    web: { externalValue: "https://example.org/a.json" },
  };
  const response = { description: "", content: { "*/*": { examples } }, links: { self: { operationRef: "#/get" } } };
  const root = makeRegister({
    "api/bblock.json": { itemClass: "api" },
    "api/openapi.yaml": {
      openapi: "3.1.0",
      info: { title: "A", version: "1", termsOfService: "/terms" },
      paths: { "/a": { $ref: "paths/a.yaml" } },
    },
    "api/paths/a.yaml": { get: { externalDocs: { url: "a.md#top" }, responses: { 200: response } } },
    "api/paths/a.md": "",
    "api/.secret.json": { token: 1 },
    "api/samples/a.json": { level: 7 },
    "api/samples/a b.xml": "<a/>",
  });
  const { diagnostics } = await writeOpenApi({ root, name: "api", output: join(root, "out/api.json") });
  const { info, paths } = readJson(root, "out/api.json");
  const { externalDocs, responses } = paths["/a"].get;
  expect(responses[200].content["*/*"].examples).toEqual({
    ...examples,
    json: { value: { level: 7 } },
    xml: { externalValue: "../_sources/api/samples/a%20b.xml" },
    hidden: { externalValue: "../_sources/api/.secret.json" },
  });
  expect(responses[200].links.self.operationRef).toBe("#/paths/~1a/get");
  expect(externalDocs.url).toBe("../_sources/api/paths/a.md#top");
  expect(info.termsOfService).toBe("/terms");
  expect(diagnostics).toMatchObject([{ code: "dead-link", file: "_sources/api/paths/a.yaml", message: /gone/ }]);
});

it.each(["3.1", "3.0"])("keeps the address of a schema's externalDocs good in %s", async (oas) => {
  const root = makeRegister({
    "a/schema.yaml": { externalDocs: { url: "a.md" }, properties: { b: { externalDocs: { url: "gone.md" } } } },
    "a/a.md": "",
  });
  const { diagnostics } = await writeOpenApi({ root, oas, output: join(root, "out/api.json") });
  const [schema] = Object.values(readJson(root, "out/api.json").components.schemas);
  expect(schema.externalDocs.url).toBe("../_sources/a/a.md");
  expect(diagnostics).toMatchObject([{ code: "dead-link", file: "_sources/a/schema.yaml" }]);
});

it("keeps them good in the copy that is published", async () => {
  const examples = { file: { externalValue: "a%20b.csv#row=1" }, data: { value: { externalValue: "a%20b.csv" } } };
  const root = makeRegister({
    "api/bblock.json": { itemClass: "api" },
    "api/openapi.yaml": { openapi: "3.1.0", info: { title: "A", version: "1" }, components: { examples } },
    "api/a b.csv": "",
  });
  await postprocess({ root, baseUrl: "https://example.org/r/" });
  const text = readText(root, "build/annotated/api/openapi.yaml");
  expect(text).toContain("externalValue: https://example.org/r/_sources/api/a%20b.csv#row=1\n");
  expect(text).toContain("externalValue: a%20b.csv\n");
});
