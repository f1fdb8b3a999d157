import { type ReactNode, useEffect, useRef, useState } from "react";
import { listLabels } from "../../emit/labels.js";
import { listOf } from "../../form-data/matches.js";
import { joinPointer } from "../../json/pointer.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import { placedIn } from "./layout.js";
import { useScope } from "./scope.js";
import { isWithin, keyIn } from "./values.js";

export const sectionsOf = (layout: Json): JsonObject[] =>
  member(layout, "type") === "Categorization" ? (listOf(member(layout, "elements")) as JsonObject[]) : [];

const headingsAround = (inside: Element | null): HTMLElement[] => [
  ...(inside?.closest(".bk-form")?.querySelectorAll<HTMLElement>(".bk-section > h2") ?? []),
];

/** The side list: each section, with what is wrong, needed or filled in there. */
export function SectionList({ layout, record }: { layout: Json; record: Json | undefined }): ReactNode {
  const { form, findings, isDue, isShown } = useScope();
  const list = useRef<HTMLElement>(null);
  const [current, setCurrent] = useState<string | null>();
  useEffect(() => {
    const follow = (): void => {
      const headings = headingsAround(list.current);
      const passed = headings.findLast((it) => it.getBoundingClientRect().top < innerHeight / 3);
      setCurrent((passed ?? headings[0])?.textContent);
    };
    follow();
    addEventListener("scroll", follow, { passive: true });
    return () => removeEventListener("scroll", follow);
  }, []);
  const item = (section: JsonObject): ReactNode => {
    const label = String(section.label);
    const members = placedIn(form, form.root, section);
    const pointers = members.map((it) => joinPointer("", keyIn(record, it)));
    const faults = findings.filter((it) => !it.isAdvice && pointers.some((at) => isWithin(it.pointer, at)));
    const filled = members.filter((it) => member(record, keyIn(record, it)) !== undefined).length;
    const state = faults.some(isDue) ? "faulty" : faults.length > 0 ? "needed" : filled > 0 ? "filled" : "empty";
    const words = {
      faulty: `${faults.length} to correct`,
      needed: `${faults.length} needed`,
      filled: `${filled} filled in`,
      // A section that is named after a block does not say what is in it.
      empty: label.startsWith(members[0]?.label ?? "")
        ? ""
        : listLabels(
            members.map((it) => it.label),
            ", ",
          ),
    };
    const go = (): void => {
      const heading = headingsAround(list.current).find(({ textContent }) => textContent === label);
      heading?.scrollIntoView();
      heading?.focus({ preventScroll: true });
    };
    return (
      <li key={label} data-state={state}>
        <button type="button" aria-current={label === current || undefined} onClick={go}>
          {label}
          <small>{words[state]}</small>
        </button>
      </li>
    );
  };
  const sections = sectionsOf(layout).filter((section) => isShown(section, record));
  return (
    sections.length > 0 && (
      <nav ref={list} className="bk-sections" aria-label="Sections">
        <ul>{sections.map(item)}</ul>
      </nav>
    )
  );
}
