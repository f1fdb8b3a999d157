import { describe, expect, it } from "vitest";
import { assembleContext } from "../../src/index.js";
import { told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister } from "../support/folders.js";

const EX = "https://example.org/";
const LINK = {
  "link/schema.yaml": { properties: { type: { type: "string" } } },
  "link/context.jsonld": { "@context": { type: `${EX}mediaType` } },
};
const assembled = (sources) => assembleContext({ root: makeRegister({ ...LINK, ...sources }), name: "a" });

describe("assembleContext", () => {
  it("scopes the terms of a referred block to the property that refers to it", async () => {
    const { document, diagnostics } = await assembled({
      "a/schema.yaml": { properties: { type: {}, link: { $ref: "../link/schema.yaml" } } },
      "a/context.jsonld": { "@context": { ex: EX, type: "@type", link: "ex:link" } },
    });
    const link = { "@id": "ex:link", "@context": { type: "ex:mediaType" } };
    expect(document).toEqual({ "@context": { ex: EX, type: "@type", link, "@version": 1.1 } });
    expect(diagnostics).toEqual([]);
  });

  it("moves the terms under a @nest up", async () => {
    const { document } = await assembled({
      "a/schema.yaml": { properties: { about: { $ref: "../link/schema.yaml" } } },
      "a/context.jsonld": { "@context": { about: "@nest" } },
    });
    expect(document["@context"]).toEqual({ about: "@nest", type: `${EX}mediaType`, "@version": 1.1 });
  });

  it("overrides an inherited term only where the schema names the property", async () => {
    const withSchema = (more) =>
      assembled({
        "a/schema.yaml": { allOf: [{ $ref: "../link/schema.yaml" }], ...more },
        "a/context.jsonld": { "@context": { type: `${EX}kind` } },
      });
    expect((await withSchema({ properties: { type: {} } })).document["@context"].type).toBe(`${EX}kind`);
    const { document, diagnostics } = await withSchema({});
    expect(document["@context"].type).toBe(`${EX}mediaType`);
    expect(told(diagnostics)).toEqual(["info term-overridden _sources/a/context.jsonld:3"]);
  });

  it("prefers an x-jsonld-id of the schema", async () => {
    const { document } = await assembled({
      "a/schema.yaml": { properties: { name: { "x-jsonld-id": `${EX}title` } } },
      "a/context.jsonld": { "@context": { name: `${EX}name` } },
    });
    expect(document["@context"].name).toBe(`${EX}title`);
  });

  it("warns of a block without terms", async () => {
    const { document, diagnostics } = await assembled({ "a/schema.yaml": { type: "object" } });
    expect([document, diagnostics]).toMatchObject([{ "@context": {} }, [{ code: "no-context", block: "a" }]]);
  });

  it("rejects a context that cannot be read, with its line", async () => {
    const broken = assembled({ "a/schema.yaml": {}, "a/context.jsonld": '{\n"@context": {"a": }}' });
    await expect(broken).rejects.toMatchObject({ diagnostics: [{ file: "_sources/a/context.jsonld", line: 2 }] });
  });
});

describe("bblocks context", () => {
  it("prints the context alone on stdout", async () => {
    const { code, stdout, stderr } = await runCli(["context", "link"], { cwd: makeRegister(LINK) });
    const context = { type: `${EX}mediaType`, "@version": 1.1 };
    expect([code, JSON.parse(stdout), stderr]).toEqual([0, { "@context": context }, ""]);
  });

  it("ends with 2 for an unknown block, and for a $ref that leads nowhere unless that is allowed", async () => {
    const cwd = makeRegister({ ...LINK, "link/schema.yaml": { properties: { type: { $ref: "none.yaml" } } } });
    const codeOf = async (...args) => (await runCli(["context", ...args], { cwd })).code;
    const codes = [await codeOf("lnk"), await codeOf("link"), await codeOf("link", "--allow-unresolved")];
    expect(codes).toEqual([2, 2, 0]);
  });
});
