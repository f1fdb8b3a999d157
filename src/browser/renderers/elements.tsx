import {
  isControl,
  type JsonFormsRendererRegistryEntry,
  type OwnPropsOfRenderer,
  rankWith,
  type UISchemaElement,
} from "@jsonforms/core";
import { JsonFormsDispatch } from "@jsonforms/react";
import { type ReactNode, useContext, useId, useMemo } from "react";
import { listOf } from "../../form-data/matches.js";
import { joinPointer } from "../../json/pointer.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import { FormRoot } from "./form-root.js";
import { textOf } from "./form-schema.js";
import { controlsIn, type Placed, placedIn, stepsOf } from "./layout.js";
import { type FieldProps, ScopeContext, useScope } from "./scope.js";
import { useEvent } from "./use-event.js";
import { ShownRecord } from "./use-preview.js";
import { keyIn, labelIn, recordTitleOf, startOf, withMember } from "./values.js";

/** Above the stock renderers, so that the two sets can be given together. */
const RANK = 30;

interface ElementProps {
  element: JsonObject;
}

const useRecord = (): Json | undefined => useContext(ShownRecord);

function Control({ element }: ElementProps): ReactNode {
  const { form, Field, commit } = useScope();
  const record = useRecord();
  // An author's own scope may lead through several objects.
  const way = useMemo(() => {
    let view = form.root;
    return stepsOf(element).map((step) => {
      const [placed] = placedIn(form, view, { ...element, scope: joinPointer("#/properties", step) });
      const kind = form.kindsOf(placed?.schema).find(({ type }) => type === "object");
      view = kind?.view ?? {};
      return { placed, start: kind && startOf(form, kind) };
    });
  }, [form, element]);
  const set: FieldProps["set"] = useEvent((_, value, edit) => {
    const put = (object: Json | undefined, [step, ...rest]: typeof way): Json | undefined => {
      if (!step) return value;
      const key = keyIn(object, step.placed as Placed);
      return withMember(object, key, put(member(object, key) ?? step.start, rest));
    };
    commit((it) => put(it, way), edit);
  });
  let [value, pointer] = [record, ""];
  for (const { placed } of way) {
    if (!placed)
      return <p className="bk-advice">The UI schema names {String(element.scope)}, which the schema lacks.</p>;
    [value, pointer] = [member(value, keyIn(value, placed)), joinPointer(pointer, keyIn(value, placed))];
  }
  const title = recordTitleOf(form);
  const whole = { name: "", label: title, schema: form.root, isRequired: true, options: undefined };
  const { name, label, schema, isRequired, options } = way.at(-1)?.placed ?? whole;
  return (
    <Field
      {...{ name, schema, isRequired, options, pointer, value, set }}
      isRow={way.length === 0}
      label={labelIn(title, { name, label })}
    />
  );
}

function Layout({ element }: ElementProps): ReactNode {
  const id = useId();
  const label = textOf(element.label);
  const children = listOf(element.elements).map((inner, index) => (
    <JsonFormsDispatch key={index} uischema={inner as unknown as UISchemaElement} />
  ));
  if (element.type === "Label") return <p className="bk-label">{textOf(element.text)}</p>;
  if (element.type === "Category") {
    return (
      <section className="bk-section" aria-labelledby={id}>
        <h2 id={id} tabIndex={-1}>
          {label}
        </h2>
        {children}
      </section>
    );
  }
  // The stock renderers need a group to put a label above a union. A field here has its own.
  const [only, second] = controlsIn(element).map((elements) => elements.at(-1)?.label);
  const name = label?.replace(/ \*$/, "");
  if (element.type !== "Group" || name === undefined || (!second && [name, label].includes(textOf(only)))) {
    return <div className={element.type === "HorizontalLayout" ? "bk-across" : undefined}>{children}</div>;
  }
  return (
    <fieldset className="bk-group">
      <legend>
        {name} {name !== label && <span className="bk-tag">one is required</span>}
      </legend>
      {children}
    </fieldset>
  );
}

function Ruled({ element }: ElementProps): ReactNode {
  const { isShown } = useScope();
  const record = useRecord();
  if (!isShown(element, record)) return null;
  return element.type === "Control" ? <Control element={element} /> : <Layout element={element} />;
}

function ElementRenderer({ uischema }: OwnPropsOfRenderer): ReactNode {
  const element = uischema as unknown as JsonObject;
  const drawn = <Ruled element={element} />;
  return useContext(ScopeContext) ? drawn : <FormRoot layout={element}>{drawn}</FormRoot>;
}

const LAYOUTS = ["Categorization", "Category", "Group", "VerticalLayout", "HorizontalLayout", "Label"];

/** For the `renderers` of JSON Forms. They need no cells. */
export const renderers: JsonFormsRendererRegistryEntry[] = [
  { tester: rankWith(RANK, isControl), renderer: ElementRenderer },
  { tester: rankWith(RANK, ({ type }) => LAYOUTS.includes(type)), renderer: ElementRenderer },
];
