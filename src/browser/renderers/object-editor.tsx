import { type ReactNode, useMemo } from "react";
import { joinPointer } from "../../json/pointer.js";
import { member } from "../../json/value.js";
import { placedIn } from "./layout.js";
import { Members } from "./members.js";
import { Frame, IconButton } from "./parts.js";
import { type EditorProps, type FieldProps, useScope } from "./scope.js";
import { useEvent } from "./use-event.js";
import { labelIn, startOf, withMember, wrappedIn } from "./values.js";

export function ObjectEditor(props: EditorProps): ReactNode {
  const { kind, label, pointer, value, options, isRequired, isRow, help, tools, change } = props;
  const { form, Field, reveal } = useScope();
  const layout = options?.detail;
  const placed = useMemo(() => placedIn(form, kind.view, layout), [form, kind, layout]);
  const only = wrappedIn(form, kind, value);
  const set: FieldProps["set"] = useEvent((name, inner, edit) => {
    const next = withMember(value ?? startOf(form, kind), name, inner);
    const isEmptied = inner === undefined && !isRow && (only || (isRequired && value === undefined));
    change(isEmptied ? undefined : next, edit);
  });
  if (only) {
    return (
      <Field
        {...{ set, isRequired, isRow, name: only.name, schema: only.schema, label: labelIn(label, only) }}
        pointer={joinPointer(pointer, only.name)}
        value={member(value, only.name)}
        options={placed[0]?.options}
        outer={{ pointer, help, tools }}
      />
    );
  }
  const remove = (): void => {
    change(undefined, { note: `Removed ${label}` });
    reveal(pointer);
  };
  const canGo = !isRequired && !isRow && value !== undefined && pointer !== "";
  const allTools = (
    <>
      {tools}
      {canGo && <IconButton icon="remove" label={`Remove ${label}`} onClick={remove} />}
    </>
  );
  return (
    <Frame {...props} tools={allTools} isGroup className={isRow ? "" : "bk-nested"}>
      {() => (
        <div className="bk-members">
          <Members {...{ pointer, value, set, placed }} view={kind.view} owner={label} />
        </div>
      )}
    </Frame>
  );
}
