import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { diffMarkdown } from "../../src/cli/show/diff-markdown.js";
import { diff } from "../../src/index.js";
import { temporaryFolder } from "../support/folders.js";
import { describeShared, readShared, SHARED, URL_MAP } from "../support/shared.js";
import { oracleOfSources } from "../support/source-oracle.js";

function withoutExamples(clone, tag) {
  const root = join(temporaryFolder(), tag);
  mkdirSync(root);
  execFileSync("tar", ["x", "-C", root], {
    input: execFileSync("git", ["-C", clone, "archive", tag], { maxBuffer: 2 ** 28 }),
  });
  for (const name of readdirSync(root, { recursive: true })) {
    if (/^(example|tests$)/.test(basename(name))) rmSync(join(root, name), { recursive: true, force: true });
  }
  return root;
}

describeShared("35 real commits, with the examples removed", () => {
  it("have their known breaks found, and each witness confirmed on the sources", async () => {
    const clone = temporaryFolder();
    execFileSync("git", ["clone", "--quiet", "--no-checkout", join(SHARED, "history/cdif.bundle"), clone]);
    const tally = { known: 0, found: 0, changed: 0, decided: 0, breaking: 0 };
    const wrong = [];
    for (const pair of readShared("history/pairs.json")) {
      const sides = [pair.old, pair.new].map((tag) => withoutExamples(clone, tag));
      const result = await diff(...sides, { urlMap: URL_MAP, offline: true });
      const { blocks } = result;
      if (/what line|more changes/.test(diffMarkdown(result))) wrong.push(`${pair.new}: a vague or cut report`);
      for (const { block, verdict, witness } of blocks) {
        const [isKnown, isChanged] = [block in pair.witnesses, pair.changed.includes(block)];
        tally.known += isKnown;
        tally.found += isKnown && witness !== undefined;
        tally.breaking += isKnown && verdict === "breaking";
        tally.changed += isChanged;
        tally.decided += isChanged && verdict !== "unknown";
        if (isKnown && /same|compatible/.test(verdict)) wrong.push(`${pair.new} ${block}: a false proof`);
        if (witness === undefined) continue;
        const [was, is] = sides.map((root) => join(root, "_sources", block, "schema.yaml"));
        if (!(await oracleOfSources(was, URL_MAP))(witness) || (await oracleOfSources(is, URL_MAP))(witness))
          wrong.push(`${pair.new} ${block}: a false witness`);
      }
      for (const root of sides) rmSync(root, { recursive: true });
    }
    expect(wrong).toEqual([]);
    // The other seven are additive: they break only records with a name that the old schema did not declare.
    expect(tally).toEqual({ known: 73, found: 73, breaking: 66, changed: 549, decided: 549 });
  });
});
