import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lintSpec } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { writeTree } from "../support/folders.js";
import { describeShared, SHARED } from "../support/shared.js";

const block = (style, ...lines) => `[${style}]\n====\n[%metadata]\n${lines.join("\n")}\n====\n\n`;
const BASE = "https://example.org/spec/1.0";
const SOUND =
  block("requirements_class", `identifier:: ${BASE}/req/a`, "subject:: JSON", "requirement:: /req/a/x") +
  block("requirement", "identifier:: /req/a/x", "statement:: It SHALL be.") +
  block("conformance_class", `identifier:: ${BASE}/conf/a`, `target:: ${BASE}/req/a`, "abstract-test:: /conf/a/x") +
  block("abstract_test", "identifier:: /conf/a/x", "target:: /req/a/x");

async function lint(files) {
  const root = writeTree(typeof files === "string" ? { "doc.adoc": files } : files);
  const { diagnostics } = await lintSpec(join(root, "doc.adoc"), { root });
  return diagnostics.map(({ severity, code, file, line }) => `${severity} ${code} ${file}:${line}`);
}

describe("the identifier rules", () => {
  it.each([
    ["a sound standard", SOUND, []],
    ["CRLF and a byte-order mark", `\ufeff${SOUND.replaceAll("\n", "\r\n")}`, []],
    [
      "attributes in identifiers",
      `Text.\n\n:base: ${BASE}\n\n${SOUND.replace(`target:: ${BASE}`, "target:: {base}")}`,
      [],
    ],
    [
      "label and conformance-test",
      SOUND.replace("identifier:: /req", "label:: /req").replace("abstract-test", "conformance-test"),
      [],
    ],
    [
      "a target as a cross-reference in subject",
      `[[rc_a]]\n${SOUND.replace(`target:: ${BASE}/req/a`, "subject:: <<rc_a,Class A>>")}`,
      [],
    ],
    [
      "a class inherited from elsewhere",
      SOUND.replace("subject::", "inherit:: http://other.example/req/core\nsubject::"),
      [],
    ],
    [
      "a dangling target",
      SOUND.replace("target:: /req/a/x", "target:: /req/a/y"),
      ["error spec-untested doc.adoc:12", "error spec-reference doc.adoc:28"],
    ],
    [
      "a second definition",
      SOUND + block("requirement", "identifier:: /req/a/x"),
      ["error spec-identifier doc.adoc:34"],
    ],
    ["no identifier", SOUND + block("requirement", "statement:: It SHALL."), ["error spec-identifier doc.adoc:32"]],
    [
      "a requirement in no class",
      SOUND.replace("target:: /req/a/x", "target:: /req/a/x; /req/a/y") + block("requirement", "identifier:: /req/a/y"),
      ["error spec-class doc.adoc:34"],
    ],
    [
      "an unpaired, empty class",
      SOUND + block("requirements_class", "identifier:: /req/b", "subject:: JSON"),
      ["error spec-class doc.adoc:34", "error spec-class doc.adoc:34"],
    ],
    ["a cycle", SOUND.replace("subject::", `inherit:: ${BASE}/req/a\nsubject::`), ["error spec-class doc.adoc:4"]],
    [
      "a missing space behind a comment",
      SOUND.replace("requirement:: ", "// note\nrequirement::"),
      ["error spec-syntax doc.adoc:7"],
    ],
    [
      "a list without [%metadata]",
      SOUND.replace("[%metadata]\nidentifier:: /req", "identifier:: /req"),
      ["error spec-syntax doc.adoc:11"],
    ],
    [
      "a block in a listing or a comment",
      `${SOUND}----\n${block("requirement")}----\n\n////\n${block("requirement")}////\n`,
      [],
    ],
    [
      "classes that leave their members to the identifiers",
      SOUND.replace(/^(requirement|abstract-test)::.*\n/gm, "").replace("target:: /req/a/x", "$&; /req/a/y") +
        block("requirement", "identifier:: /req/a/y"),
      ["error spec-class doc.adoc:4", "error spec-class doc.adoc:18"],
    ],
    [
      "targets that are written as tables",
      SOUND +
        block("conformance_class", "label:: /conf/b", "subject:: <<rc_b,B>>", "abstract-test:: /conf/b/x") +
        block("abstract_test", "identifier:: /conf/b/x", "target:: /req/b/x") +
        `[[rc_b]]\n[cols="1,4"]\n|===\n2+|*Requirements Class*\n2+|${BASE}/req/b\n|===\n\n` +
        '[cols="2,6a"]\n|===\n^|*Requirement {counter:req-id}* |*/req/b/x*\n|===\n',
      ["warning spec-not-checked doc.adoc:48"],
    ],
    [
      "kinds as a type in the list",
      SOUND.replace(/\[(\w+_\w+)\]\n====\n\[%metadata\]/g, "[requirement]\n====\n[%metadata]\ntype:: $1").replace(
        "requirements_class",
        "class",
      ),
      [],
    ],
    ["kinds as a type in the brackets", SOUND.replace(/\[(\w+_\w+)\]/g, "[requirement,type=$1]"), []],
    [
      "a recommendation by its obligation",
      SOUND + block("requirement", "identifier:: /rec/a/y", "obligation:: recommendation"),
      [],
    ],
    [
      "members as empty blocks in their class",
      SOUND.replace("requirement:: /req/a/x", '\n[requirement,identifier="/req/a/x"]\n======\n======').replace(
        "abstract-test:: /conf/a/x",
        "\n[abstract_test]\n======\n[%metadata]\nlabel:: /conf/a/x\n======",
      ),
      [],
    ],
    [
      "an empty block that names nothing",
      SOUND.replace("requirement:: /req/a/x", '$&\n\n[requirement,identifier="/req/a/gone"]\n======\n======'),
      ["error spec-reference doc.adoc:9"],
    ],
    [
      "targets in the brackets, by an id in the list",
      SOUND.replace("statement::", "id:: r_x\n$&")
        .replace("target:: /req/a/x", "")
        .replace("[abstract_test]", "[abstract_test,subject='<<r_x,/req/a/x>>']"),
      [],
    ],
    [
      "targets under their printed headings",
      SOUND.replace("target:: /req", "requirement:: /req").replace("target:: h", "requirements-class:: h"),
      [],
    ],
    [
      "a test of a whole class",
      SOUND.replace("target:: /req/a/x", `target:: ${BASE}/req/a`),
      ["warning spec-untested doc.adoc:12"],
    ],
    ["an empty document", "", ["error spec-not-checked doc.adoc:1"]],
  ])("%s", async (_name, text, expected) => expect(await lint(text)).toEqual(expected));
});

describe("includes", () => {
  it("are followed from the including file, with tags too, and faults name their own file", async () => {
    const files = {
      "doc.adoc": "= Title\n\ninclude::a/one.adoc[leveloffset=+1]\n",
      "a/one.adoc": "include::../b/two.adoc[tag=on]\n\ninclude::three.adoc[]\n",
      "b/two.adoc": `${block("requirement")}// tag::on[]\n${SOUND}// end::on[]\n`,
      "a/three.adoc": `Text.\n\n${block("permission", "identifier::/per/a/z")}`,
    };
    expect(await lint(files)).toEqual(["error spec-syntax a/three.adoc:6"]);
  });

  it("are refused where remote, missing or circular", async () => {
    const includes = ["http://127.0.0.1:9/a.adoc[]", "gone.adoc[]", "gone.adoc[opts=optional]", "loop.adoc[]"];
    const doc = `:allow-uri-read:\n\n${includes.map((it) => `include::${it}\n\n`).join("")}${SOUND}`;
    expect(await lint({ "doc.adoc": doc, "loop.adoc": "include::loop.adoc[]\n" })).toEqual(
      ["doc.adoc:3", "doc.adoc:5", "loop.adoc:1"].map((place) => `error spec-include ${place}`),
    );
  });

  it("stay inside the repository, also through a link", async () => {
    const root = writeTree({
      "outside.adoc": block("requirement", "identifier:: /req/secret"),
      "repo/.git/HEAD": "",
      "repo/parts.adoc": SOUND,
      "repo/standard/doc.adoc": "include::../parts.adoc[]\n\ninclude::../../outside.adoc[]\n\ninclude::link.adoc[]\n",
    });
    symlinkSync(join(root, "outside.adoc"), join(root, "repo/standard/link.adoc"));
    const { counts, diagnostics } = await lintSpec(join(root, "repo/standard/doc.adoc"));
    expect(counts.requirements).toBe(1);
    expect(diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual(["spec-include 3", "spec-include 5"]);
  });
});

describeShared("published standards", () => {
  const run = async (path) => {
    const { code, stdout } = await runCli(["spec", "--lint", join(SHARED, "standards", path), "--json"]);
    return { code, ...JSON.parse(stdout) };
  };

  it("EDR's publish-subscribe part has no error", async () => {
    expect(await run("modspec/edr-pubsub/document.adoc")).toMatchObject({
      code: 0,
      counts: {
        requirements: 5,
        recommendations: 1,
        permissions: 2,
        tests: 5,
        requirementsClasses: 2,
        conformanceClasses: 2,
      },
      diagnostics: [{ severity: "warning", code: "spec-reference", line: 8 }],
    });
  });

  it("the profile builder's output has 35 steps that are not nested, and a target-type", async () => {
    const { code, counts, diagnostics } = await run("profile/nwsviz-output/document.adoc");
    expect([code, Object.values(counts).reduce((a, b) => a + b), diagnostics.length]).toEqual([0, 16, 36]);
    expect(diagnostics.filter(({ message }) => message.includes("not nested"))).toHaveLength(35);
  });

  it.each([
    ["REQ_rc-radius.adoc", 6, /has no identifier/],
    ["requirements_class_queries.adoc", 20, /loses this member/],
    ["table-style.adoc", 3, /no ModSpec block/],
  ])("%s fails at line %i", async (name, line, message) => {
    const { code, diagnostics } = await run(`modspec/fragments/${name}`);
    expect(code).toBe(1);
    expect(diagnostics).toContainEqual(expect.objectContaining({ line, message: expect.stringMatching(message) }));
  });
});
