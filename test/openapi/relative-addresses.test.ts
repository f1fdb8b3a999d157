import { join } from "node:path";
import { expect, it } from "vitest";
import { writeOpenApi } from "../../src/index.js";
import { makeRegister, readJson } from "../support/folders.js";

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
