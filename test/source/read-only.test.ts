import { constants } from "node:fs";
import { expect, it, vi } from "vitest";
import { writeAtomically } from "../../src/source/write-files.js";
import { temporaryFolder } from "../support/folders.js";

// A test cannot mount a file system. These are Node's answers on a read-only one.
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const fail = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  const isLocked = (path) => path.includes("read-only");
  return {
    ...fs,
    mkdirSync: (path, options) => (isLocked(path) ? fail("ENOENT") : fs.mkdirSync(path, options)),
    accessSync: (path, mode) => (fs.existsSync(path) && mode === constants.W_OK ? fail("EROFS") : fs.accessSync(path)),
  };
});

it("a read-only file system is named as such, though mkdir says that a folder is missing", () => {
  const root = temporaryFolder();
  expect(() => writeAtomically(`${root}/read-only/build/register.json`, "{}", root)).toThrow(
    "cannot be written: the file system is read-only",
  );
});
