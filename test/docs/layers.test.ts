import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { PROJECT, readText } from "../support/folders.js";

// As in docs/architecture.md: a folder imports only from those before it.
const LAYERS = [
  "json",
  "form-data",
  "diagnostics",
  "source",
  "schema",
  "register",
  "edit",
  "emit",
  "check",
  "browser",
  "serve",
  "api",
  "index",
  "cli",
];
const SOURCE = join(PROJECT, "src");
const layerOf = (path) =>
  LAYERS.indexOf(
    relative(SOURCE, path)
      .split(sep)[0]
      .replace(/\.[jt]s$/, ""),
  );

it("imports run one way", () => {
  const files = readdirSync(SOURCE, { recursive: true }).flatMap((name) =>
    /\.c?tsx?$/.test(name) ? join(SOURCE, name) : [],
  );
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    [...readText(file).matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
      .filter(([, target]) => layerOf(join(dirname(file), target)) > layerOf(file))
      .map(([, target]) => `${relative(SOURCE, file)} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
