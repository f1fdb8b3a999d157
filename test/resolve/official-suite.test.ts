import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { writeTree } from "../support/folders.js";
import { oracle, SHAPES } from "../support/oracle.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";

const SUITE = "json-schema-test-suite";
const options = { urlMap: { "http://localhost:1234/": join(SHARED, SUITE, "remotes") }, offline: true };
const DRAFTS = { "draft2020-12": undefined, draft7: "http://json-schema.org/draft-07/schema#" };

for (const [draft, $schema] of Object.entries(DRAFTS)) {
  describeShared(`the official suite for ${draft}`, () => {
    const files = readdirSync(join(SHARED, SUITE, "tests", draft)).filter((name) => name.endsWith(".json"));
    it.each(files)("%s", async (file) => {
      const wrong = [];
      for (const group of readShared(SUITE, "tests", draft, file)) {
        const schema = $schema && typeof group.schema === "object" ? { $schema, ...group.schema } : group.schema;
        const path = join(writeTree({ "schema.json": schema }), "schema.json");
        if (schema.$schema?.startsWith("http://localhost")) {
          await expect(resolveSchema(path, options)).rejects.toMatchObject({
            diagnostics: [{ code: "unsupported-dialect" }],
          });
          continue;
        }
        for (const shape of SHAPES) {
          const accepts = await resolveSchema(path, { ...options, shape })
            .then(oracle)
            .catch((thrown) => () => thrown.message);
          for (const { data, valid, description } of group.tests) {
            if (accepts(data) !== valid) wrong.push(`${shape}: ${group.description}: ${description}: ${accepts(data)}`);
          }
        }
      }
      expect(wrong).toEqual([]);
    });
  });
}
