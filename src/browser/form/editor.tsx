import { createAjv, type JsonSchema, type UISchemaElement } from "@jsonforms/core";
import { materialCells, materialRenderers } from "@jsonforms/material-renderers";
import { JsonForms } from "@jsonforms/react";
import { type ReactNode, useMemo, useRef, useState } from "react";
import { count } from "../../diagnostics/format.js";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { toFormData } from "../../form-data.js";
import type { Json } from "../../json/value.js";
import { decodeText } from "../../source/encoding.js";
import { type Fault, faultsOf } from "./faults.js";
import { Guard } from "./guard.js";
import { type Loaded, load } from "./record.js";
import { useSaving } from "./use-saving.js";

export interface EditorProps {
  config: FormConfig;
  schema: JsonSchema;
  uischema: UISchemaElement;
  /** The starting values, as text. */
  blank: string;
}

const ajv = createAjv();

function Verdict({ faults, open }: { faults: Fault[]; open: boolean }): ReactNode {
  if (faults.length === 0) return <span className="badge passed">No errors</span>;
  return (
    <details open={open}>
      <summary>
        <span className="badge failed">{count(faults.length, "error")}</span>
      </summary>
      <ul className="findings">
        {faults.map(({ place, message }) => (
          <li className="error" key={`${place} ${message}`}>
            {place && <code>{place}</code>} {message}
          </li>
        ))}
      </ul>
    </details>
  );
}

export function Editor({ config, schema, uischema, blank }: EditorProps): ReactNode {
  const open = (choice: string | null): { loaded: Loaded; choice: string } => {
    const example = config.examples.find(({ number }) => String(number) === choice);
    const loaded = load(example?.fileName ?? `${config.name}.json`, example?.text ?? blank, schema);
    return { loaded, choice: String(example?.number ?? "") };
  };
  // A union picks its tab when it is mounted, so each record gets a form of its own, by `serial`.
  const [source, setSource] = useState(() => ({
    ...open(new URLSearchParams(location.search).get("example")),
    serial: 0,
  }));
  const [data, setData] = useState<Json>(source.loaded.data);
  // JSON Forms reports a change late, and data handed back then would undo a quick next click.
  const [handed, setHanded] = useState<Json>(source.loaded.data);
  const [refusal, setRefusal] = useState<string>();
  const { save, noteInput } = useSaving(source.loaded, data, schema);
  const fileInput = useRef<HTMLInputElement>(null);
  const faults = useMemo(() => {
    const validate = ajv.compile(schema);
    return validate(data) ? [] : faultsOf(validate.errors ?? []);
  }, [data, schema]);

  const show = (next: { loaded: Loaded; choice: string }): void => {
    setSource(({ serial }) => ({ ...next, serial: serial + 1 }));
    setData(next.loaded.data);
    setHanded(next.loaded.data);
    setRefusal(undefined);
  };
  const showFile = async (file: File): Promise<void> => {
    try {
      const text = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
      show({ loaded: load(file.name, text, schema), choice: "file" });
    } catch (thrown) {
      setRefusal(`${file.name} cannot be read as JSON: ${(thrown as Error).message}`);
    }
  };

  return (
    <>
      <div className="form-bar">
        <select aria-label="Load an example" value={source.choice} onChange={({ target }) => show(open(target.value))}>
          <option value="">A new record</option>
          {config.examples.map(({ number, title }) => (
            <option key={number} value={number}>
              {title}
            </option>
          ))}
          {source.choice === "file" && <option value="file">{source.loaded.fileName}</option>}
        </select>
        <button type="button" onClick={() => fileInput.current?.click()}>
          Load a file
        </button>
        <input
          ref={fileInput}
          type="file"
          accept=".json,.jsonld,.geojson,application/json"
          hidden
          onChange={async ({ target }) => {
            if (target.files?.[0]) await showFile(target.files[0]);
            // So that the same file can be chosen again.
            target.value = "";
          }}
        />
        <button type="button" className="primary" onClick={save}>
          Download the record
        </button>
        <div className="verdict" role="status">
          <Verdict faults={faults} open={source.choice !== ""} />
        </div>
      </div>
      {refusal && (
        <p className="alert" role="alert">
          {refusal}
        </p>
      )}
      <div className="fields" onInput={noteInput}>
        <Guard key={source.serial}>
          <JsonForms
            {...{ schema, uischema, ajv }}
            data={handed}
            renderers={materialRenderers}
            cells={materialCells}
            onChange={(change) => {
              const tidied = toFormData(change.data, schema);
              if (tidied !== change.data) setHanded(tidied);
              setData(tidied);
            }}
          />
        </Guard>
      </div>
    </>
  );
}
