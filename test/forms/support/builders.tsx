// Other people's apps, set up as docs/forms.md shows: JSON Forms with our renderers, and react-jsonschema-form.
import { JsonForms } from "@jsonforms/react";
import Form from "@rjsf/core";
import validator from "@rjsf/validator-ajv8";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { renderers } from "../../../src/renderers.js";

const AS_IT_IS = { arrayMinItems: { populate: "never" }, emptyObjectFields: "skipDefaults", constAsDefaults: "never" };

const BUILDERS = {
  renderers: ({ schema, uischema, data }, keep) => (
    <JsonForms {...{ schema, uischema, data, renderers }} onChange={(change) => keep(change.data)} />
  ),
  rjsf: ({ schema, data, isDefault }, keep) => (
    <Form
      {...{ schema, validator }}
      formData={data}
      noValidate
      noHtml5Validate
      experimental_defaultFormStateBehavior={isDefault ? undefined : AS_IT_IS}
      onSubmit={({ formData }) => keep(formData)}
    />
  ),
};

let root = null;
window.show = (builder, json) => {
  root?.unmount();
  window.record = undefined;
  const own = createRoot(document.getElementById("form"));
  root = own;
  // JSON Forms reports after a pause, even when its form has gone.
  const keep = (record) => {
    if (root === own) window.record = record;
  };
  flushSync(() => root.render(BUILDERS[builder](JSON.parse(json), keep)));
};
