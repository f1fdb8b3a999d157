import { spawnSync } from "node:child_process";
import { describe, expect, it, onTestFinished } from "vitest";
import { validateRecords } from "../../src/index.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { CLI, runCli } from "../support/cli.js";
import { makeRegister, writeTree } from "../support/folders.js";

const SOURCES = {
  "person/schema.yaml": `properties:
  name: {type: string, pattern: '^([A-Za-z]+ ?)+$'}
  age: {type: integer}
  late: {format: made-up}`,
};
const lines = (records) => records.map((it) => `${JSON.stringify(it)}\n`).join("");
const NAME = "Hubert Blaine Wolfeschlegelsteinhausenbergerdorff Senior 2";

describe("jobs", () => {
  function watchWorkers() {
    const seen = { started: 0, answers: 0 };
    const onWorker = (worker) => {
      seen.started++;
      worker.on("message", () => seen.answers++);
    };
    process.on("worker", onWorker);
    onTestFinished(() => process.off("worker", onWorker));
    return seen;
  }

  it("give the results of one job, in its order", async () => {
    const seen = watchWorkers();
    const input = [];
    function* untilWorkersAnswer() {
      for (let round = 0; seen.answers < 12; round++) {
        const records = Array.from({ length: 256 }, (_, at) => ({ age: at % 3 ? at : `${round}.${at}` }));
        input.push(`${lines(records)}{broken\n${seen.answers > 2 ? lines([{ late: "x" }]) : ""}`);
        yield input.at(-1);
      }
    }
    const options = { root: makeRegister(SOURCES), profile: "person", formats: true, files: ["-"] };
    const shared = await validateRecords({ ...options, stdin: untilWorkersAnswer(), jobs: 2 });
    const alone = await validateRecords({ ...options, stdin: input });
    expect(JSON.stringify(shared) === JSON.stringify(alone)).toBe(true);
    expect(shared.diagnostics).toMatchObject([{ code: "unknown-format" }]);
    expect(seen.started).toBe(1);
  }, 120_000);

  it("start no worker for a small run", async () => {
    const seen = watchWorkers();
    const stdin = [lines(Array(1000).fill({ age: 1 }))];
    const { valid } = await validateRecords({
      root: makeRegister(SOURCES),
      profile: "person",
      files: ["-"],
      stdin,
      jobs: 4,
    });
    expect([valid, seen.started]).toEqual([1000, 0]);
  });
});

it("answers records that trickle in, and stops when the caller throws", async () => {
  let answer = () => {};
  async function* waitsForAnswers() {
    for (;;) {
      const answered = new Promise((resolve) => {
        answer = resolve;
      });
      yield lines([{}, {}, {}]);
      await answered;
    }
  }
  const onRecord = ({ line }) => {
    answer();
    if (line === 7) throw new Error("enough");
  };
  const options = { root: makeRegister(SOURCES), profile: "person", files: ["-"], stdin: waitsForAnswers(), onRecord };
  await expect(validateRecords(options)).rejects.toThrow("enough");
});

it("names the record and the rule where a pattern is stopped, and goes on", async () => {
  const args = ["validate", "-", "-p", "person", "-C", makeRegister(SOURCES)];
  const { code, stdout, stderr } = await runCli(args, { input: lines([{ name: NAME }, { name: "Ada" }]) });
  expect([code, stdout]).toEqual([1, "FAIL -:1 (person)\nPASS -:2 (person)\n2 records: 1 valid, 1 invalid\n"]);
  expect(stderr).toMatch(/^-:1:9 error limit-exceeded: \/name: not checked: .*rule: _sources\/person\/schema.yaml:2/s);
});

describe("a closed pipe", () => {
  /** The reader is gone before the command starts. */
  const exitCode = (line, cwd, feed = "true") =>
    spawnSync("bash", ["-c", `exec 3> >(true); wait $!; ${feed} | "$@" ${line} >&3`, "-", process.execPath, CLI], {
      cwd,
    }).status;

  it.each([
    ["a fault", 'yes \'{"age": "x"}\'', 1],
    ["unfinished work", "yes {}", 2],
  ])("does not turn %s in validate into 0", (_, feed, code) => {
    expect(exitCode("validate - -p person", makeRegister(SOURCES), feed)).toBe(code);
  });

  it("leaves every other command its own exit code", () => {
    const root = makeRegister({ ...SOURCES, "person/example.json": { age: "x" } });
    const codes = ["examples -v", "audit", "build --check", "build", "build --check"].map((it) => exitCode(it, root));
    expect(codes).toEqual([1, 1, 1, 0, 0]);
  });
});

it("shows a passing record under --shacl in at most 20 lines, and all with -v", async () => {
  const many = Array.from({ length: 30 }, (_, at) => at);
  const shapes = many.map(
    (at) => `[] sh:targetClass ex:T; sh:path ex:p${at}; sh:minCount 1; sh:severity sh:Warning; sh:odd${at} 1 .`,
  );
  const root = makeRegister({ "a/schema.yaml": "{}", "a/rules.shacl": PREFIXES + shapes.join("\n") });
  const cwd = writeTree({ "r.json": { ...CONTEXT, "@type": "ex:T", lost: 1 } });
  const run = (...more) => runCli(["validate", "r.json", "-p", "a", "--shacl", "-C", root, ...more], { cwd });
  const [{ code, stdout, stderr }, all] = [await run(), await run("-v")];
  expect(code).toBe(0);
  expect((stdout + stderr).trimEnd().split("\n").length).toBeLessThanOrEqual(20);
  expect(stderr).toMatch(/jsonld-dropped.*shacl-result.*29 more of this kind.*invalid-shape.*29 more.*-v shows/s);
  expect(all.stderr.match(/warning shacl-result/g)).toHaveLength(30);
});
