// The page that the browser tests drive: stock JSON Forms, set up as docs/forms.md shows.
import { materialCells, materialRenderers } from "@jsonforms/material-renderers";
import { JsonForms } from "@jsonforms/react";
import { useState } from "react";
import { createRoot } from "react-dom/client";
import { toFormData, toRecord } from "../../../src/form-data.js";

function Form({ schema, uischema, record, isStock, isShown }) {
  const tidy = (data) => (isStock ? data : toFormData(data, schema));
  const [data, setData] = useState(() => tidy(record));
  const onChange = (change) => {
    // JSON Forms reports after a pause, even when its form has gone.
    if (!isShown()) return;
    const errors = change.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
    window.form = { data: change.data, errors, record: toRecord(change.data, schema) };
    const tidied = tidy(change.data);
    if (tidied !== change.data) setData(tidied);
  };
  return <JsonForms {...{ schema, uischema, data, onChange }} renderers={materialRenderers} cells={materialCells} />;
}

let root = null;
window.show = (json) => {
  root?.unmount();
  window.form = undefined;
  const own = createRoot(document.getElementById("form"));
  root = own;
  root.render(<Form {...JSON.parse(json)} isShown={() => root === own} />);
};

/** What must never be on screen. */
window.faults = () => {
  const inputs = [...document.querySelectorAll("input, textarea")].map(({ value }) => value);
  const text = [document.body.textContent, ...inputs].join("\n");
  const found = text.match(/.{0,40}(No applicable \w+|\[object Object\]|(one|any|all)Of-\d)/gi) ?? [];
  return document.getElementById("form").childElementCount > 0 ? found : ["nothing is drawn"];
};

const pressed = new WeakSet();
const nextFrame = () => new Promise((resolve) => setTimeout(resolve));

/** Presses one Add button or union tab that has not been pressed, innermost first. False when there is none. */
window.pressNext = async () => {
  const all = [...document.querySelectorAll("#form [aria-label^='Add to'], #form [role=tab][aria-selected=false]")];
  const next = all.findLast((element) => !pressed.has(element) && !element.closest("header"));
  if (!next) return false;
  pressed.add(next);
  next.click();
  await nextFrame();
  [...document.querySelectorAll("[role=dialog] [id$=confirm-yes]")].at(-1)?.click();
  await nextFrame();
  return true;
};
