import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, readJson, snapshot } from "../support/folders.js";

const BLOCK = `type: object
properties:
  tags:
    type: array
    minItems: 1
    contains: {type: string}
    maxContains: 2
`;
const SOURCES = { "part/schema.yaml": BLOCK, "profiles/whole/schema.yaml": "$ref: ../../part/schema.yaml\n" };
const formsIn = (root) => snapshot(join(root, "build/jsonforms"));
const filesOf = (path) => ["data", "schema", "uischema"].map((name) => join(path, `${name}.json`));

it.each([
  [["forms"], ["profiles/whole"]],
  [["build"], ["profiles/whole"]],
  [["forms", "part"], ["part"]],
  [
    ["forms", "--all"],
    ["part", "profiles/whole"],
  ],
])("%j writes three files for %j", async (args, blocks) => {
  const cwd = makeRegister(SOURCES);
  expect(await runCli(args, { cwd })).toMatchObject({ code: 0, stdout: expect.stringMatching(/files written/) });
  expect(Object.keys(formsIn(cwd))).toEqual(blocks.flatMap(filesOf));
});

it("lists what draft-07 cannot say under -v, at its line", async () => {
  const cwd = makeRegister(SOURCES);
  const note = "_sources/part/schema.yaml:7:5 info form-limit: draft-07 has no maxContains";
  expect((await runCli(["forms", "-v"], { cwd })).stderr).toContain(note);
  const { stderr } = await runCli(["forms"], { cwd });
  expect(stderr).toContain("-v lists them");
  expect(stderr).not.toContain("maxContains");
});

it("relaxes with --relax", async () => {
  const cwd = makeRegister(SOURCES);
  await runCli(["forms", "part", "--relax"], { cwd });
  expect(readJson(cwd, "build/jsonforms/part/schema.json").properties.tags).not.toHaveProperty("minItems");
});

it("writes the same form alone as among others", async () => {
  const [alone, together] = [copyOwnRegister(), copyOwnRegister()];
  await runCli(["forms", "discoveryProfile"], { cwd: alone });
  await runCli(["forms", "--all"], { cwd: together });
  expect(Object.keys(formsIn(alone))).toHaveLength(3);
  expect(formsIn(together)).toMatchObject(formsIn(alone));
});

it("lets a uischema.json beside the schema win whole, in any encoding", async () => {
  const own = { type: "Group", label: "Größe", elements: [{ type: "Control", scope: "#/properties/tags" }] };
  const bytes = Buffer.from(`\ufeff${JSON.stringify(own)}\r\n`, "utf16le");
  const cwd = makeRegister({ ...SOURCES, "profiles/whole/uischema.json": bytes });
  expect((await runCli(["build"], { cwd })).code).toBe(0);
  expect(readJson(cwd, "build/jsonforms/profiles/whole/uischema.json")).toEqual(own);
});

it.each([
  ['{\n"type" "Group"\n}', /uischema\.json:[23]:\d+ error/],
  ["[]", /uischema\.json:1:1 error invalid-uischema/],
])("refuses the uischema.json %j, and writes nothing", async (content, message) => {
  const cwd = makeRegister({ ...SOURCES, "profiles/whole/uischema.json": content });
  const { code, stderr } = await runCli(["forms"], { cwd });
  expect([code, existsSync(join(cwd, "build"))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

it("warns of x-ui that cannot be followed, at its line", async () => {
  const schema = `required: [c]
properties:
  a:
    type: string
    x-ui:
      lable: A
      order: first
  b: {type: number, x-ui: {widget: textarea}}
  c: {type: string, x-ui: {hidden: true}}
`;
  const { code, stderr } = await runCli(["forms", "--all"], { cwd: makeRegister({ "a/schema.yaml": schema }) });
  expect(code).toBe(0);
  expect(stderr).toMatch(/:6:7 warning invalid-ui-hint: x-ui has no key "lable".*did you mean "label"/s);
  expect(stderr).toContain(':7:7 warning invalid-ui-hint: x-ui.order is a number, not "first"');
  expect(stderr).toContain(':8:21 warning invalid-ui-hint: the widget "textarea" needs a free text');
  expect(stderr).toContain(':9:21 warning invalid-ui-hint: "c" is required, hidden and has no default');
});

it.each([[["forms", "nothing"]], [["forms", "part", "--all"]]])("refuses %j", async (args) => {
  expect((await runCli(args, { cwd: makeRegister(SOURCES) })).code).toBe(2);
});
