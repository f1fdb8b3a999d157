import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister } from "../support/folders.js";
import { copySharedRegister, describeShared, MAP_FLAGS } from "../support/shared.js";

const things = (length) => ({ "ex:part": Array.from({ length }, () => ({ "@type": "ex:Thing" })) });
const SOURCES = {
  "a/schema.yaml": "additionalProperties: {type: array}",
  "a/context.jsonld": CONTEXT,
  "a/rules.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:minCount 1 ; sh:severity sh:Warning .`,
  "a/example1.json": things(4),
  "a/example2.json": things(3),
  "a/example3,x.json": { ...things(1), "ex:q": "100%\n::error::##[group]" },
  "a/tests/p-fail.json": { "ex:p": 1 },
};

describe("examples in the terminal", () => {
  it("shows failures, then each warning once with its count; -v shows all", async () => {
    const root = makeRegister(SOURCES);
    const [short, long] = await Promise.all(
      [[], ["-v"]].map((flags) => runCli(["examples", "-C", root, "-f", "a", ...flags])),
    );
    expect(short.stderr).toMatch(
      /^_sources\/a\/example3,x.json:\d+:\d+ error .*\n\n {4}8 {2}warning shacl-result: ex:p: expected at least 1 value\n +_sources\/a\/example1.json:3 and 2 more files\n-v/s,
    );
    expect(long.stderr.match(/ warning shacl-result/g)).toHaveLength(8);
  });

  it("annotates each fault once under GitHub Actions, keeps text as text, and JSON as JSON", async () => {
    const root = makeRegister(SOURCES);
    const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: dirname(root) };
    const runs = await Promise.all(
      [[], ["--json"]].map((flags) => runCli(["examples", "-f", "a", ...flags], { env, cwd: root })),
    );
    for (const { stderr } of runs) {
      const commands = stderr.split("\n").filter((line) => /^\s*::|##\[/.test(line));
      expect(commands.map((line) => line.split(" ")[0]).sort()).toEqual(["::error", ...Array(8).fill("::warning")]);
      expect(stderr).toMatch(
        /^::error file=t-\w+\/_sources\/a\/example3%2Cx.json,line=7,col=\d+,title=schema-violation::.*100%25/m,
      );
    }
    expect(JSON.parse(runs[1].stdout).results).toHaveLength(4);
  });

  it("annotates a fault that stops another command", async () => {
    const root = makeRegister({ "a/schema.yaml": "type: object\n$ref: gone.yaml" });
    const { stderr } = await runCli(["build"], { cwd: root, env: { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: root } });
    expect(stderr).toMatch(/^::error file=_sources\/a\/schema.yaml,line=2,/m);
  });
});

describeShared("examples on cdif-2026-08", () => {
  it("takes at most 300 lines, and opens with a failure", async () => {
    const { stdout, stderr } = await runCli(["examples", "-C", copySharedRegister("cdif-2026-08"), ...MAP_FLAGS]);
    expect((stdout + stderr).split("\n").length).toBeLessThanOrEqual(300);
    expect(stderr).toMatch(/^\S+ error /);
  });
});
