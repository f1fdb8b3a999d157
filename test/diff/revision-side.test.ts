import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { diff } from "../../src/index.js";
import { writeTree } from "../support/folders.js";

it.each([
  ["a plain path", "../../../beside/unit.yaml"],
  ["backslashes", "..\\..\\..\\beside\\unit.yaml"],
])("a commit's reference that leaves the repository is followed: %s", async (_, $ref) => {
  const top = writeTree({
    "beside/unit.yaml": "enum: [m, s]\n",
    "repository/bblocks-config.yaml": "imports: []\n",
    "repository/_sources/unit/schema.yaml": { $ref },
  });
  const root = join(top, "repository");
  for (const line of ["init -q", "add -A", "-c user.name=T -c user.email=t@example.org commit -qm first"])
    execFileSync("git", line.split(" "), { cwd: root });
  const { blocks } = await diff("HEAD", undefined, { root });
  expect(blocks).toMatchObject([{ block: "unit", verdict: "same" }]);
});
