import { join } from "node:path";
import { expect, it } from "vitest";
import { humanize } from "../../src/emit/labels.js";
import { convertForm } from "../../src/index.js";
import { makeRegister } from "../support/folders.js";
import { controlsIn, object, text, typed } from "./support/forms.js";

const labelsIn = (element) => controlsIn(element).map(({ label }) => label);
const tabsOf = ({ elements }) => elements.map((tab) => [tab.label, ...tab.elements.map(({ label }) => label)]);

it.each([
  ["schema:dateModified", "Date modified"],
  ["schema:contentUrl", "Content URL"],
  ["cdi:has_PrimaryKey", "Has primary key"],
  ["http://example.org/terms#sampleSize", "Sample size"],
  ["WebAPI", "Web API"],
  ["größeInMeter", "Größe in meter"],
  ["@id", "ID"],
])("%s reads %s", (name, label) => expect(humanize(name)).toBe(label));

it("asks for what is required first, then block by block, and not for constants", async () => {
  const root = makeRegister({
    "base/bblock.json": { name: "Basics" },
    "base/schema.yaml": object(
      { "@type": typed("Thing"), note: text, licence: text, terms: text, name: text, version: { const: 1 } },
      { required: ["@type", "name"], anyOf: [{ required: ["licence"] }, { required: ["terms"] }] },
    ),
    "spatialExtent/schema.yaml": object({ "a:place": text, "b:place": text, note: { maxLength: 9 } }),
    "profiles/p/schema.yaml": {
      allOf: [{ $ref: "../../base/schema.yaml" }, { $ref: "../../spatialExtent/schema.yaml" }],
    },
  });
  const { uischema } = await convertForm(join(root, "_sources/profiles/p/schema.yaml"));
  expect(tabsOf(uischema)).toEqual([
    ["Required", "Name", "Licence or terms *"],
    ["Basics", "Note"],
    ["Spatial extent", "Place (a)", "Place (b)"],
  ]);
});

it("splits a large block by what its fields hold", async () => {
  const plain = Object.fromEntries([..."abcdef"].map((name) => [name, text]));
  const agents = { type: "array", items: { $ref: "#/$defs/Agent" } };
  const { uischema } = await convertForm({
    title: "Catalogue",
    ...object({ ...plain, author: agents, funding: object({ id: text, sum: text }), editor: agents }),
    $defs: { Agent: object({ name: text, email: text }) },
  });
  expect(uischema.elements.map(({ label }) => label)).toEqual(["Catalogue", "Author, editor", "Funding"]);
});

it("follows x-ui", async () => {
  const hinted = (hints, schema = text) => ({ ...schema, "x-ui": hints });
  const { uischema, diagnostics } = await convertForm(
    object({
      second: hinted({ tab: "Mine", order: 2, widget: "radio" }, { enum: ["a", "b"] }),
      first: hinted({ tab: "Mine", order: 1, label: "Story", widget: "textarea" }),
      secret: hinted({ hidden: true }),
      kind: hinted({ hidden: false }, { const: "fixed" }),
    }),
  );
  expect(diagnostics).toEqual([]);
  expect(labelsIn(uischema)).toEqual(["Story", "Second", "Kind"]);
  expect(uischema.elements[0]).toMatchObject({
    label: "Mine",
    elements: [{ options: { multi: true } }, { options: { format: "radio" } }],
  });
});

it("shows a description as help", async () => {
  const { schema, uischema } = await convertForm(object({ name: { ...text, description: "What it is called." } }));
  expect(schema.properties.name.description).toBe("What it is called.");
  expect(controlsIn(uischema)[0].options).toEqual({ showUnfocusedDescription: true });
});
