import { createAjv, isVisible, type UISchemaElement, update } from "@jsonforms/core";
import { useJsonForms } from "@jsonforms/react";
import {
  type FocusEvent,
  type ReactNode,
  useContext,
  useId,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { valueAt } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { Field } from "./field.js";
import { makeWay } from "./field-index.js";
import { type Finding, findingsOfAjv } from "./finding.js";
import { focusField } from "./focus.js";
import { FormSchema } from "./form-schema.js";
import { controlsIn, placedIn } from "./layout.js";
import { OtherMembers } from "./other-members.js";
import { Messages } from "./parts.js";
import { SINGLE_PRESSES } from "./presses.js";
import { Suggestions } from "./scalar-editors.js";
import { type FieldProps, FormHostContext, type Scope, ScopeContext } from "./scope.js";
import { Search } from "./search.js";
import { SectionList, sectionsOf } from "./sections.js";
import { Styles } from "./styles.js";
import { useEvent } from "./use-event.js";
import { ShownRecord, usePreview } from "./use-preview.js";
import { useSteady } from "./use-steady.js";
import { isWithin, withMember } from "./values.js";

/** The identifiers of the objects that say more than their `@id`, and so are what a reference can point to. */
function identifiersIn(value: Json | undefined): Json[] {
  if (Array.isArray(value)) return value.flatMap(identifiersIn);
  if (!isObject(value)) return [];
  const own = typeof value["@id"] === "string" && Object.keys(value).length > 1 ? [value["@id"]] : [];
  return [...own, ...Object.values(value).flatMap(identifiersIn)];
}

/** Stands around the outermost element: the state that all fields share, the search and the list of sections. */
export function FormRoot({ layout, children }: { layout: JsonObject; children: ReactNode }): ReactNode {
  const { core, dispatch, readonly } = useJsonForms();
  const host = useContext(FormHostContext);
  const { data: record, schema, errors, ajv } = core as NonNullable<typeof core>;
  const form = useMemo(() => new FormSchema(schema as JsonObject), [schema]);
  const placed = useMemo(() => placedIn(form, form.root, layout), [form, layout]);
  const findings = useSteady(
    useMemo(() => host.findings ?? findingsOfAjv(form, record, errors ?? []), [host.findings, form, record, errors]),
  );
  const element = useRef<HTMLFieldSetElement>(null);
  const identifiers = useId();

  const [wanted, setWanted] = useState<Scope["wanted"]>();
  // A row that was just added lacks things as a matter of course.
  const [added, setAdded] = useState<readonly string[]>([]);
  const reveal = useEvent((pointer: string) => {
    if (valueAt(record, pointer) === undefined) setAdded([...added, pointer]);
    setWanted({ pointer });
  });
  const preview = usePreview(record);
  const visit: Scope["visit"] = useEvent((route) => {
    const way = makeWay(form, form.root, record, route);
    preview.show(way);
    reveal(way.pointer);
  });
  useImperativeHandle(
    host.handle,
    () => ({ reveal: (pointer) => setWanted({ pointer }), spareNothing: () => setAdded([]) }),
    [],
  );
  useLayoutEffect(() => {
    if (wanted && element.current) focusField(element.current, wanted.pointer);
    setWanted(undefined);
  }, [wanted]);

  // A field counts as touched once it has been typed in and left.
  const [left, setLeft] = useState<readonly string[]>([]);
  // The checks lag behind the typing, and what they last said of a field may be mended by now.
  const [checked, setChecked] = useState(left);
  if (!host.isChecking && checked !== left) setChecked(left);
  const touched = useSteady(checked);
  const typedIn = useRef<EventTarget>(undefined);
  const onBlur = ({ target }: FocusEvent<HTMLElement>): void => {
    const { pointer, outer } = target.closest<HTMLElement>("[data-pointer]")?.dataset ?? {};
    if (typedIn.current !== target || pointer === undefined || left.includes(pointer)) return;
    setLeft([...left, pointer, ...(outer === undefined ? [] : [outer])]);
  };
  const commit: Scope["commit"] = useEvent((change, edit) => {
    const changed = preview.apply(change);
    if (changed === record) return;
    const next = changed !== undefined && host.follow ? host.follow(record ?? null, changed) : changed;
    host.onEdit?.(edit, next);
    // What is removed or moved takes its history with it.
    if (edit.note) setLeft(left.filter((it) => !isWithin(it, edit.pointer)));
    dispatch?.(update("", () => next));
  });
  const set: FieldProps["set"] = useEvent((name, value, edit) => commit((it) => withMember(it, name, value), edit));

  const { showsAll } = host;
  const scope = useMemo((): Scope => {
    const isDue = ({ pointer, isMissing }: Finding): boolean =>
      (!!showsAll && !added.some((it) => isWithin(pointer, it))) ||
      touched.some((it) =>
        isMissing ? it === pointer : pointer !== "" && (isWithin(it, pointer) || isWithin(pointer, it)),
      );
    const isShown = (it: JsonObject, value: Json | undefined): boolean =>
      !it.rule || isVisible(it as unknown as UISchemaElement, value ?? {}, "", ajv ?? createAjv(), undefined);
    return { form, Field, findings, isDue, isShown, wanted, reveal, visit, commit, identifiers };
  }, [form, findings, showsAll, added, touched, wanted, reveal, visit, commit, identifiers, ajv]);

  const isOneControl = controlsIn(layout).some((elements) => elements.at(-1)?.scope === "#");
  return (
    <ScopeContext.Provider value={scope}>
      <Styles />
      <div className="bk-form">
        <div className={sectionsOf(layout).length > 0 ? "bk-columns" : undefined}>
          <div className="bk-side">
            {!readonly && <Search top={placed} />}
            <SectionList {...{ layout, record }} />
          </div>
          <fieldset
            ref={element}
            className="bk-fields"
            data-pointer=""
            disabled={readonly}
            {...SINGLE_PRESSES}
            onBlur={onBlur}
            onInput={({ target }) => {
              typedIn.current = target;
            }}
          >
            {!isOneControl && <Messages findings={findings.filter((it) => it.pointer === "" && scope.isDue(it))} />}
            <ShownRecord.Provider value={preview.shown}>{children}</ShownRecord.Provider>
            {!isOneControl && <OtherMembers {...{ set, placed }} view={form.root} pointer="" value={record} />}
          </fieldset>
        </div>
        <Suggestions id={identifiers} choices={identifiersIn(record).map((value) => ({ value, title: "" }))} />
      </div>
    </ScopeContext.Provider>
  );
}
