import { expect, it } from "vitest";
import { toFormData, toRecord } from "../../src/form-data.js";
import { convertForm } from "../../src/index.js";
import { object, text, typed } from "./support/forms.js";

const agent = (name, more) => object({ "@type": typed(name), name: text, ...more }, { required: ["@type", "name"] });

const { schema } = await convertForm(
  object({
    publisher: agent("Team"),
    address: object({ street: text, position: object({ north: text }) }),
    people: {
      type: "array",
      minItems: 1,
      items: { anyOf: [text, agent("Person", { "e.mail": text }), agent("Team")] },
    },
    tags: { type: "array", items: text },
    404: text,
  }),
);

it("fills the constants of a nested object", () => {
  const filled = { publisher: { "@type": ["Team"], name: "Sample" } };
  expect(toRecord({ publisher: { name: "Sample" } }, schema)).toEqual(filled);
  expect(toFormData({ publisher: { name: "Sample" } }, schema)).toEqual(filled);
});

it("removes what is left when fields are cleared", () => {
  const data = { publisher: { "@type": ["Team"] }, address: { position: {} }, people: [{}], tags: ["a", undefined] };
  expect(toRecord(data, schema)).toEqual({ tags: ["a"] });
});

it("keeps a new row and a newly chosen tab while the form is open, and clears a tab that was set to None", () => {
  const data = { publisher: { "@type": ["Team"] }, people: [{ "@type": ["Person"] }] };
  expect(toFormData(data, schema)).toBe(data);
  expect(toFormData({ publisher: {} }, schema)).toEqual({});
});

it("renames there and back, on the tab that a value has", () => {
  const record = { people: [{ "@type": ["Person"], name: "A", "e.mail": "a@example.org" }], 404: "x", "un.known": {} };
  const data = toFormData(structuredClone(record), schema);
  expect(Object.keys(data)).toEqual(["．404", "people", "un.known"]);
  expect(data.people[0]).toHaveProperty("e．mail", "a@example.org");
  expect(toFormData(data, schema)).toBe(data);
  expect(toRecord(data, schema)).toEqual(record);
});

it("leaves its input, and a member called __proto__, as they are", () => {
  const json = '{"__proto__":{"a":1},"publisher":{"name":"Sample"}}';
  const data = JSON.parse(json);
  expect(Object.keys(toRecord(data, schema))).toEqual(["__proto__", "publisher"]);
  expect(JSON.stringify(data)).toBe(json);
});
