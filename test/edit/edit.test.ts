import { join } from "node:path";
import { expect, it } from "vitest";
import { applyEdits, writeEdits } from "../../src/edit/edit.js";
import { DocumentStore } from "../../src/source/store.js";
import { readText, writeTree } from "../support/folders.js";

function written(...edits) {
  const root = writeTree({ "a.txt": "one\ntwo three\n" });
  const document = new DocumentStore(root).readText(join(root, "a.txt"));
  try {
    writeEdits(
      edits.map(([start, end, text]) => ({ document, start, end, text })),
      root,
    );
    return [readText(root, "a.txt")];
  } catch ({ diagnostics: [{ code, line }] }) {
    return [readText(root, "a.txt"), code, line];
  }
}

it("makes edits that touch, and one that is given twice once", () => {
  expect(written([4, 7, "2"], [4, 4, "+"], [7, 8, "-"], [4, 7, "2"])).toEqual(["one\n+2-three\n"]);
});

it.each([
  ["overlap", [4, 9, "a"], [8, 13, "b"]],
  ["differ at one span", [4, 7, "a"], [4, 7, "b"]],
  ["insert at one place", [4, 4, "a"], [4, 4, "b"]],
])("refuses edits that %s, and writes nothing", (_, first, second) => {
  expect(written([0, 3, "1"], first, second)).toEqual(["one\ntwo three\n", "edit-refused", 2]);
});

it("applies edits in any order, and never two that overlap", () => {
  const edit = (start, end, text) => ({ start, end, text });
  expect(applyEdits("abc", [edit(2, 3, "C"), edit(0, 0, "1"), edit(0, 0, "2")])).toBe("12abC");
  expect(() => applyEdits("abc", [edit(0, 2, ""), edit(1, 3, "")])).toThrow(/overlap/);
});
