import { type ReactNode, useState } from "react";
import { stringifyJson } from "../../json/stringify.js";
import { type Json, jsonEqual } from "../../json/value.js";
import { Frame, IconButton } from "./parts.js";
import type { EditorProps } from "./scope.js";
import { isWithin, writtenNumber } from "./values.js";

const MAX_ROWS = 12;

/** What is no JSON counts as a text, so that nothing typed is outside the record. */
function read(text: string): Json | undefined {
  const exactly = (_: string, value: Json, context?: { source?: string }): Json =>
    typeof value === "number" && context?.source ? writtenNumber(context.source) : value;
  try {
    return text.trim() === "" ? undefined : JSON.parse(text, exactly);
  } catch {
    return text;
  }
}

/** Any value as JSON: one that the schema says nothing about, or that is of no kind that it allows. */
export function RawEditor(props: Omit<EditorProps, "kind">): ReactNode {
  const { label, pointer, value, change } = props;
  const [typed, setTyped] = useState("");
  const text = jsonEqual(read(typed), value) ? typed : value === undefined ? "" : stringifyJson(value).trimEnd();
  const remove = value !== undefined && !props.isRow && (
    <IconButton
      icon="remove"
      label={`Remove ${label}`}
      onClick={() => change(undefined, { note: `Removed ${label}` })}
    />
  );
  return (
    <Frame
      {...props}
      tools={
        <>
          {props.tools}
          {remove}
        </>
      }
      covers={(it) => isWithin(it, pointer)}
    >
      {(input) => (
        <>
          <textarea
            {...input}
            className="bk-raw"
            placeholder="Text, or JSON"
            spellCheck={false}
            rows={Math.min(MAX_ROWS, text.split("\n").length)}
            value={text}
            onChange={({ target }) => {
              setTyped(target.value);
              change(read(target.value));
            }}
          />
          {value === text && /^\s*[[{]/.test(text) && (
            <p className="bk-advice">This is not JSON yet, so it counts as text.</p>
          )}
        </>
      )}
    </Frame>
  );
}
