import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI } from "../support/cli.js";
import { copyOwnRegister, PROJECT, readText, temporaryFolder } from "../support/folders.js";

const GIT_AUTHOR = ["AUTHOR", "COMMITTER"].flatMap((role) => [
  [`GIT_${role}_NAME`, "test"],
  [`GIT_${role}_EMAIL`, "test@example.org"],
]);
const env = { ...process.env, ...Object.fromEntries(GIT_AUTHOR), GITHUB_ACTIONS: "", NODE: process.execPath, CLI };

/** Both streams, as a terminal shows them. scripts/check-install.mjs does the real install. */
function shell(line, cwd) {
  const script = `npx() { shift; "$NODE" "$CLI" "$@"; }\n${line} 2>&1`;
  return spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8" });
}

/** What a page shows has to be all that is printed, but where it has `…`. */
function patternOf(shown) {
  const lines = shown.split("\n").slice(0, -1);
  const escaped = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", ".*");
  return new RegExp(`^${lines.map((line) => (line === "…" ? "(?:.*\\n)*" : `${escaped(line)}\\n`)).join("")}$`);
}

function applyDiff(path, diff) {
  const side = (other) => diff.replace(new RegExp(`^\\${other}.*\\n`, "gm"), "").replace(/^./gm, "");
  const [before, ...after] = readText(path).split(side("+"));
  expect(after, `the place to change in ${path}`).toHaveLength(1);
  writeFileSync(path, before + side("-") + after[0]);
}

/** Does what a page tells its reader to do, and gives the commands that it ran. */
function follow(page, cwd) {
  const ran = [];
  const steps = /(?:(Save this as|Change) `([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```/gms;
  for (const [, verb, file, language, text] of readText(PROJECT, page).matchAll(steps)) {
    if (verb === "Change") applyDiff(join(cwd, file), text);
    else if (verb) writeFileSync(join(cwd, file), text);
    if (language !== "console") continue;
    for (const [, line, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      expect(shell(line, cwd).stdout, line).toMatch(patternOf(shown));
      ran.push(line);
    }
  }
  return ran.flatMap((line) => /^npx bblocks (\S+)/.exec(line)?.[1] ?? []);
}

describe.skipIf(process.platform === "win32")("each command prints what is shown", () => {
  it("in the tutorial", () => {
    const cwd = join(temporaryFolder(), "my-register");
    mkdirSync(cwd);
    const ran = follow("docs/tutorial.md", cwd);
    expect(ran.join(" ")).toBe("init examples examples shapes shapes build rename diff new examples site");
    expect(readText(cwd, "build/site/index.html")).toContain("Catalog");
  });

  it("in the README", () => {
    const cwd = copyOwnRegister();
    expect(shell("git init -q && git add -A && git commit -qm Start && npx bblocks build", cwd).status).toBe(0);
    expect(follow("README.md", cwd)).toEqual(["audit", "validate", "diff"]);
  });
});
