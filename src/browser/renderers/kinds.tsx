import type { ReactNode } from "react";
import type { Kind } from "./form-schema.js";
import { AddButton } from "./parts.js";
import { openOnKey } from "./presses.js";

/** More kinds than this go into a menu. */
const MAX_BUTTONS = 3;

interface KindMenuProps {
  kinds: readonly Kind[];
  /** What the closed menu says, unless a kind is chosen. */
  prompt?: string;
  chosen?: Kind;
  label: string;
  onChoose(kind: Kind): void;
}

export function KindMenu({ kinds, prompt, chosen, label, onChoose }: KindMenuProps): ReactNode {
  return (
    <select
      className="bk-menu"
      data-aside
      aria-label={label}
      onKeyDown={openOnKey}
      value={prompt === undefined && chosen ? kinds.indexOf(chosen) : -1}
      onChange={({ target }) => onChoose(kinds[Number(target.value)] as Kind)}
    >
      {prompt !== undefined && (
        <option value={-1} disabled>
          {prompt}
        </option>
      )}
      {kinds.map((kind, index) => (
        <option key={index} value={index}>
          {kind.title}
        </option>
      ))}
    </select>
  );
}

interface KindButtonsProps extends Pick<KindMenuProps, "kinds" | "label" | "onChoose"> {
  /** There is one kind, so the button is named after the field. */
  isAlone: boolean;
  /** They are the rarer way to add something, and take little room. */
  isAside?: boolean;
}

/** A button for each kind of thing that can be added. */
export function KindButtons({ kinds, label, isAlone, isAside, onChoose }: KindButtonsProps): ReactNode {
  const direct = isAside ? [] : kinds.slice(0, kinds.length > MAX_BUTTONS ? MAX_BUTTONS - 1 : MAX_BUTTONS);
  const rest = kinds.slice(direct.length);
  const prompt = isAside ? "Add with details…" : "Add another kind…";
  const menu = rest.length > 0 && <KindMenu {...{ prompt, onChoose }} kinds={rest} label={`${prompt} (${label})`} />;
  if (direct.length === 0) return menu;
  return (
    <div className="bk-line">
      {direct.map((kind) => (
        <AddButton key={kind.title} what={isAlone ? label : kind.title} to={label} onClick={() => onChoose(kind)} />
      ))}
      {menu}
    </div>
  );
}
