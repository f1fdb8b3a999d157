import { expect, it, onTestFinished } from "vitest";
import { build } from "../../src/index.js";
import { makeRegister, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

async function hintFor($ref, options = {}) {
  const files = { "a/schema.yaml": { $ref }, "agents/human/person/schema.yaml": "true", "persons/schema.yaml": "true" };
  const { diagnostics } = await build({ root: makeRegister(files), check: true, ...options }).catch((it) => it);
  return diagnostics.find(({ severity }) => severity === "error").hint;
}

it.each([
  ["../person/schema.yaml#/$defs/a", "../agents/human/person/schema.yaml#/$defs/a"],
  ["../old/person/personSchema.json", "../agents/human/person/personSchema.json"],
  ["bblocks://test.person", "bblocks://test.agents.human.person"],
])("suggests the block of the same name for %s", async ($ref, meant) => {
  expect(await hintFor($ref)).toBe(`did you mean "${meant}"?`);
});

it("suggests it in a mapped register, and in one beside this one", async () => {
  const other = writeTree({
    "_sources/new/place/schema.yaml": "true",
    "build/annotated/new/place/schema.yaml": "true",
  });
  const urlMap = { "https://example.org/blocks/": other };
  expect(await hintFor("https://example.org/blocks/_sources/old/place/schema.yaml", { urlMap, offline: true })).toBe(
    'did you mean "https://example.org/blocks/_sources/new/place/schema.yaml"?',
  );
  const way = `../../../${other.split(/[\\/]/).at(-1)}/_sources`;
  expect(await hintFor(`${way}/old/place/schema.yaml`)).toBe(`did you mean "${way}/new/place/schema.yaml"?`);
});

it("suggests it from the register.json of a server that no longer has the file", async () => {
  const server = await startServer(({ url }, response) => {
    const bblocks = [{ itemIdentifier: "x.new.place", sourceFiles: `${server.url}/r/_sources/new/place/` }];
    if (url === "/r/build/register.json") response.end(JSON.stringify({ bblocks }));
    else response.writeHead(404).end();
  });
  onTestFinished(server.close);
  expect(await hintFor(`${server.url}/r/_sources/old/place/schema.yaml`)).toBe(
    `did you mean "${server.url}/r/_sources/new/place/schema.yaml"?`,
  );
  expect(String(await hintFor(`${server.url}/r/_sources/old/gone/schema.yaml`))).not.toMatch(/did you mean/);
});
