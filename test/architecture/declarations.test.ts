import { dirname, join, relative } from "node:path";
import { expect, it } from "vitest";
import { PROJECT, readText } from "../support/folders.js";

// A user's compiler reads every declaration that an entry reaches, and has neither our type packages nor Node's.
it("the library's declarations need no other package's types", () => {
  const reached = new Set(["index", "form-data"].map((entry) => join(PROJECT, "dist", `${entry}.d.ts`)));
  const foreign = [];
  for (const file of reached) {
    const text = readText(file).replace(/\/\*.*?\*\//gs, "");
    for (const [found, name] of text.matchAll(/(?:from |import\()"([^"]+)"|\b(?:Buffer|NodeJS)\b/g)) {
      if (name?.startsWith(".")) reached.add(join(dirname(file), name.replace(/\.js$/, ".d.ts")));
      else foreign.push(`${relative(PROJECT, file)}: ${name ?? found}`);
    }
  }
  expect(reached.size).toBeGreaterThan(2);
  expect(foreign).toEqual([]);
});
