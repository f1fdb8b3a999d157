import { expect, it } from "vitest";
import { selfContained } from "../../src/emit/types/validator.js";
import { PROJECT, readJson } from "../support/folders.js";

it("Ajv is pinned to the version that is installed", () => {
  const { version } = readJson(PROJECT, "node_modules/ajv/package.json");
  expect(readJson(PROJECT, "package.json").dependencies.ajv).toBe(version);
});

it.each([
  'const func0 = require("ajv/dist/runtime/deep-equal").default;',
  "let func1 = toRegExp;",
  'const func1 = toRegExp;\nconst pattern0 = func1("^a", "v");',
])("code that the rewrites miss is refused: %s", (code) => {
  expect(() => selfContained(code)).toThrow(/not the pinned one/);
});

it("a schema's own words are no sign of that", () => {
  const code = 'if (data.toRegExp === "require(\\"x\\")") {}';
  expect(selfContained(code)).toBe(code);
});
