import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { alternativesOf, isScalar } from "./alternatives.js";
import { choiceView } from "./choice-view.js";
import type { Dispatcher } from "./dispatcher.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { exclusionsOf } from "./exclusions.js";
import { fieldsOf } from "./fields.js";
import { selectorOf } from "./selectors.js";
import { annotationsOf, BLANK, descriptionOf, type Site, unseen, type View } from "./site.js";
import { newValueOf, startOf } from "./start-values.js";
import { typeTitles } from "./type-titles.js";

/** The tabs of a union do not scroll. About this many characters fit in a row, with some for each tab's padding. */
const ROW_WIDTH = 100;
const TAB_PADDING = 4;
/** Levels of objects that are drawn before anything is entered in them. */
const OPEN_LEVELS = 2;

/** Whether an object's fields, and theirs, come to an end within so many levels. */
function endsWithin(effective: EffectiveSchema, levels: number): boolean {
  if (effective.kind !== "object" || effective.values) return true;
  if (levels === 0) return false;
  return fieldsOf(effective).every(({ node, isShown, isRequired }) => {
    const [first] = alternativesOf(effectiveOf(node));
    return !isShown || !first || (!isRequired && startOf(first)?.hasConstants) || endsWithin(first, levels - 1);
  });
}

/**
 * Whether a property starts on an empty tab. Choosing the next tab is the one moment at which JSON Forms fills in an
 * object's constants; and a recursive object that was drawn at once would be drawn for ever.
 */
function startsClosed(first: EffectiveSchema, { isOptional, within }: Site): boolean {
  if (isOptional === undefined || first.kind !== "object") return false;
  if (isOptional && startOf(first)?.hasConstants) return true;
  return !endsWithin(first, OPEN_LEVELS + (isOptional ? 0 : 1) + (within ? 1 : 0));
}

interface Tab {
  title: string;
  /** Its view, or a reference to that. */
  view: JsonObject;
  selector?: Json;
  /** The values that it leaves to other tabs. */
  excluded: Json;
  start: JsonObject;
}

function tabsOf(views: Dispatcher, alternatives: readonly EffectiveSchema[], site: Site): Tab[] {
  const titles = typeTitles(alternatives);
  const drawn = alternatives.map((effective, index) => {
    const own = { label: site.label ?? titles[index], description: descriptionOf(effective) ?? site.description };
    if (isScalar(effective)) return views.definitions.standAlone(views.single(effective, own).schema);
    return views.shared(effective, effective.kind === "array" ? own : {});
  });
  const exclusions = site.isLenient ? [] : exclusionsOf(alternatives, drawn, views.checks.relax);
  const tabs = alternatives.map(
    (effective, index): Tab => ({
      title: titles[index] as string,
      view: drawn[index] as JsonObject,
      selector: isScalar(effective) ? undefined : selectorOf(effective, alternatives),
      excluded: exclusions[index] ?? true,
      start: newValueOf(effective),
    }),
  );
  if (!site.isLenient) return tabs;
  const view = views.definitions.pin(views.definitions.use("anything", "Anything", () => BLANK));
  const title = titles.includes("Other") ? "Anything else" : "Other";
  return [...tabs, { title, view, selector: { type: [...DISJOINT_TYPES] }, excluded: false, start: {} }];
}

/** `anyOf` keeps the data of the tab that is left, so the tabs are a `oneOf` whose branches exclude each other. */
function branchOf({ definitions }: Dispatcher, { title, view, selector, excluded, start }: Tab): JsonObject {
  const exclusion = excluded !== false && { if: excluded, then: false };
  const branch = { title, ...start, allOf: [view], ...exclusion };
  return definitions.standAlone(branch, selector === undefined ? [] : [[view, selector]]);
}

/** As many branches as fit in a row, and a last one that holds the rest. */
function inRows(views: Dispatcher, branches: JsonObject[]): JsonObject[] {
  let width = 0;
  const fitting = branches.filter(({ title }) => {
    width += String(title).length + TAB_PADDING;
    return width <= ROW_WIDTH;
  });
  const rest = branches.slice(Math.max(2, fitting.length));
  if (rest.length < 2) return branches;
  const { definitions } = views;
  const build = (): Json => definitions.standAlone({ oneOf: inRows(views, rest) });
  const view = definitions.pin(definitions.use(`more ${definitions.size}`, "More", build));
  const start = { default: rest[0]?.default ?? null };
  const more = branchOf(views, {
    title: "More…",
    view,
    selector: { type: [...DISJOINT_TYPES] },
    excluded: false,
    start,
  });
  return [...branches.slice(0, -rest.length), more];
}

/** The view of a value that has these alternatives. */
export function unionView(views: Dispatcher, alternatives: readonly EffectiveSchema[], site: Site): View {
  const [first, second] = alternatives;
  if (!first) return { schema: { ...annotationsOf(site), ...BLANK, ...unseen(site.isLenient ?? false) } };
  const isClosed = startsClosed(first, site);
  if (!site.isLenient && !isClosed) {
    const choice = (second || (first.values && !first.kind)) && choiceView(views, alternatives, site);
    if (choice) return { schema: choice };
    if (!second) return views.single(first, site);
  }
  const branches = tabsOf(views, alternatives, site).map((tab) => branchOf(views, tab));
  // Tabs show no label, so where the UI schema cannot put one above them, the first tab carries it.
  const label = site.hasLabel || site.isOptional === undefined ? undefined : site.label;
  if (isClosed) {
    // It opens for no value and for `{}`, and accepts nothing.
    const title = label === undefined ? "None" : `${label}: None`;
    branches.unshift({ title, type: "object", additionalProperties: false, minProperties: 1 });
  } else if (label !== undefined && isObject(branches[0])) branches[0].title = `${label}: ${branches[0].title}`;
  return { schema: { ...annotationsOf(site), oneOf: inRows(views, branches) }, hasTabs: true };
}
