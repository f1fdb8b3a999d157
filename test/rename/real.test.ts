import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { rename, validateExamples } from "../../src/index.js";
import { makeWritable, snapshot, temporaryFolder } from "../support/folders.js";
import { describeShared, SHARED, webMap } from "../support/shared.js";
import { randomRenames } from "./random-renames.js";
import { changedIn } from "./support.js";

/** For each kind and register. RENAMES=10 tries more, and takes in the largest register. */
const COUNT = Number(process.env.RENAMES ?? 1);

/** Without the files that other tools generated, which a rename would make anew. */
function sourcesOf(path) {
  const root = temporaryFolder();
  cpSync(join(SHARED, path), root, { recursive: true, filter: (it) => !/[\\/]build$|Schema\.json$/.test(it) });
  makeWritable(root);
  return root;
}

describeShared("seeded random renames", () => {
  it.each([
    ["registers/cdif-2026-03", 1],
    ...(process.env.RENAMES ? [["registers/cdif-2026-08", 1]] : []),
    ["web/opengeospatial.github.io/ogcapi-sosa", 2],
  ])("keep every verdict of %s, and undo to the byte", { timeout: COUNT * 300_000 }, async (path, seed) => {
    const root = sourcesOf(path);
    const options = { root, urlMap: webMap(), offline: true };
    const verdicts = async () => {
      const { results } = await validateExamples(options);
      rmSync(join(root, "build"), { recursive: true });
      return results.map(({ passed, schemaValid, shacl }) => JSON.stringify([passed, schemaValid, shacl])).sort();
    };
    const [before, expected] = [snapshot(root), await verdicts()];
    for (const kind of ["term", "key", "namespace", "block"]) {
      const drawn = randomRenames(root, kind, seed, COUNT + 8);
      let made = 0;
      for (const [, from, to, block] of drawn) {
        const run = (old, now) => rename(kind, old, now, { ...options, in: block, write: true });
        // A name that an imported schema or context has too cannot be changed.
        if (
          await run(from, to).then(
            () => true,
            ({ diagnostics }) => diagnostics.length === 0,
          )
        ) {
          expect(await verdicts(), `${kind} ${from}`).toEqual(expected);
          await run(to, from);
          made++;
        }
        expect(changedIn(before, snapshot(root)), `${kind} ${from}`).toEqual({});
        if (made === COUNT) break;
      }
      expect(made, kind).toBe(COUNT);
    }
  });
});

describeShared("renames from CDIF's history", () => {
  /** Makes a rename at one commit, and gives the lines with either name in which the next commit differs from it. */
  async function redone([before, after], kind, from, to, names) {
    const root = temporaryFolder();
    const git = (...args) =>
      execFileSync("git", ["-c", "core.autocrlf=false", ...args], { cwd: root, encoding: "utf8", stdio: "pipe" });
    git("clone", "--quiet", "--no-checkout", join(SHARED, "history/cdif.bundle"), ".");
    git("checkout", "--quiet", before);
    const { files, diagnostics } = await rename(kind, from, to, { root, urlMap: webMap(), offline: true, write: true });
    git("add", "--all");
    const listed = diagnostics.filter(({ code }) => code === "not-renamed").map(({ excerpt }) => excerpt);
    const lines = git("diff", "--cached", "--find-renames", "--unified=0", after).split("\n");
    const differing = (sign) =>
      lines.filter((it) => it[0] === sign && it[1] !== sign && names.test(it)).map((it) => it.slice(1));
    return { files, listed, onlyOurs: differing("+"), onlyTheirs: differing("-") };
  }

  it("cdifProv to cdifProvActivity", async () => {
    const { files, listed, onlyOurs, onlyTheirs } = await redone(
      ["rc7f91fbc8", "r865972227"],
      "block",
      "cdifProv",
      "cdifProvActivity",
      /cdifProv(Activity)?\b/i,
    );
    expect(files).toHaveLength(6);
    // The authors also changed the name in running text and in the keys of `$defs`. Each of those lines is listed.
    expect(listed).toHaveLength(18);
    const asListed = (line) => listed.includes(line.replace(/(cdifProv)Activity/i, "$1"));
    // The same commit moved one reference, with its description, into a new block.
    expect(onlyOurs.filter((it) => !asListed(it)).map((it) => it.trim())).toEqual([
      "$ref: ../../../cdifProperties/cdifProvActivity/schema.yaml",
    ]);
    expect(onlyTheirs.filter((it) => !asListed(it)).map((it) => it.trim())).toEqual([
      expect.stringContaining("Wraps the cdifProvActivity building block"),
      "$ref: ../cdifProvActivity/schema.yaml",
    ]);
  });

  it("a conformance URI", async () => {
    const [from, to] = ["data_description", "dataDescription"].map((it) => `https://w3id.org/cdif/${it}/1.0/`);
    const { files, listed, onlyOurs, onlyTheirs } = await redone(
      ["r3b13ecd4b", "rdab021ad2"],
      "term",
      from,
      to,
      /cdif\/data_?description/i,
    );
    expect([files.length, listed]).toEqual([6, []]);
    // The same commit indented one of the lines anew.
    expect([onlyOurs, onlyTheirs].map((lines) => lines.map((it) => it.trim()))).toEqual([
      [`const: '${to}'`],
      [`const: '${to}'`],
    ]);
  });
});
