import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { writeAtomically } from "../../src/source/write-files.js";
import { readText, writeTree } from "../support/folders.js";

// Linux lets a file be renamed whoever has it open, so the refusals are made up.
vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

function writeAgainst(codes) {
  const root = writeTree({ "a.json": "old" });
  renameSync.mockReset();
  for (const code of codes) {
    renameSync.mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  }
  let message = "";
  try {
    writeAtomically(join(root, "a.json"), "new", root);
  } catch (thrown) {
    message = thrown.message;
  }
  return { message, files: readdirSync(root), text: readText(root, "a.json"), tries: renameSync.mock.calls.length };
}

it("renames again while another program holds the file", () => {
  expect(writeAgainst(["EPERM", "EBUSY", "EPERM"])).toEqual({ message: "", files: ["a.json"], text: "new", tries: 4 });
});

it("gives up on a file that stays held, and leaves the old one", () => {
  const message = "a.json: cannot be written: another program has it open";
  expect(writeAgainst(Array(20).fill("EBUSY"))).toEqual({ message, files: ["a.json"], text: "old", tries: 10 });
});

it("does not wait for a fault that will not pass", () => {
  expect(writeAgainst(["EROFS"])).toMatchObject({ text: "old", tries: 1 });
});
