import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { resolveBlock } from "../../src/index.js";
import { makeRegister, readJson, temporaryFolder, writeTree } from "../support/folders.js";
import { faultsOf, serve } from "./support.js";

async function setUp() {
  const statuses = [];
  const server = await serve({
    "/code.json": (request, response) => {
      statuses.push(request.headers["if-none-match"] ? 304 : 200);
      response.writeHead(statuses.at(-1), { etag: '"1"' }).end(statuses.at(-1) === 200 ? '{"minLength": 3}' : "");
    },
  });
  const [root, cacheDir] = [makeRegister({ "a/schema.yaml": { $ref: `${server.url}/code.json` } }), temporaryFolder()];
  const minLength = async (more) => JSON.parse((await resolveBlock("a", { root, cacheDir, ...more })).text).minLength;
  await minLength();
  const [name] = readdirSync(cacheDir);
  const change = (members) => writeTree({ [name]: { ...readJson(cacheDir, name), ...members } }, cacheDir);
  return { statuses, minLength, change };
}

it("a damaged body counts as none, and is fetched anew", async () => {
  const { statuses, minLength, change } = await setUp();
  change({ body: btoa('{"minLength": 1}') });
  expect(await faultsOf(minLength({ offline: true }))).toMatchObject([{ code: "fetch-failed" }]);
  expect([await minLength(), await minLength(), statuses]).toEqual([3, 3, [200, 200, 304]]);
});

it("an entry without a checksum serves offline, and no 304 keeps it", async () => {
  const { statuses, minLength, change } = await setUp();
  change({ sha256: undefined, body: btoa('{"minLength": 1}') });
  expect([await minLength({ offline: true }), await minLength(), statuses]).toEqual([1, 3, [200, 200]]);
});
