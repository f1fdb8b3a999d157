import { type KeyboardEvent, memo, type ReactNode, useId, useMemo, useState } from "react";
import { type IndexedField, indexFields } from "./field-index.js";
import type { Member } from "./form-schema.js";
import { useScope } from "./scope.js";
import { searchFields } from "./search-fields.js";

/** Finds any field by its label, name or help, and shows it. */
export const Search = memo(function Search({ top }: { top: Member[] }): ReactNode {
  const { form, visit } = useScope();
  const id = useId();
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const [isUsed, setUsed] = useState(false);
  const fields = useMemo(() => (isUsed ? indexFields(form, top) : []), [isUsed, form, top]);
  const hits = useMemo(() => searchFields(fields, query), [fields, query]);
  const go = ({ route }: IndexedField): void => {
    setQuery("");
    visit(route);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const hit = hits[active];
    const by = { ArrowDown: 1, ArrowUp: hits.length - 1 }[event.key];
    if (!hit || (by === undefined && event.key !== "Enter")) return;
    event.preventDefault();
    if (by === undefined) go(hit);
    else setActive((active + by) % hits.length);
  };
  return (
    <div className="bk-search">
      <input
        type="search"
        role="combobox"
        aria-label="Find a field"
        placeholder="Find a field"
        aria-expanded={hits.length > 0}
        aria-controls={id}
        aria-activedescendant={hits[active] && `${id}${active}`}
        {...{ onKeyDown, value: query }}
        onChange={({ target }) => {
          setUsed(true);
          setQuery(target.value);
          setActive(0);
        }}
      />
      <div id={id} role="listbox" aria-label="Fields found" hidden={hits.length === 0}>
        {hits.map((hit, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the keys are those of the search box
          <div
            key={hit.trail.join() + String(index)}
            id={`${id}${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onClick={() => go(hit)}
          >
            {hit.trail.at(-1)}
            <small>{hit.trail.slice(0, -1).join(" › ")}</small>
          </div>
        ))}
      </div>
      <p role="status" className="bk-help">
        {query.trim() !== "" && hits.length === 0 && "No field has these words."}
      </p>
    </div>
  );
});
