// Carries what the reader has opened, and how far they have scrolled, over the reload that follows a save.
import { all } from "./site/dom.js";

interface View {
  /** The folds that are not as the page came, by `foldsByKey`. */
  folds: [key: string, isOpen: boolean][];
  /** How far their listings are scrolled. */
  listings: [key: string, top: number][];
  /** The elements nearest to the window's top, with their distances from it. The edit may have removed some. */
  landmarks: [id: string, top: number][];
}

const MAX_LANDMARKS = 8;

/** A fold goes by the nearest id and by its name, so that it is found again when rows come and go. */
function foldsByKey(): Map<string, HTMLDetailsElement> {
  const folds = new Map<string, HTMLDetailsElement>();
  for (const fold of all<HTMLDetailsElement>("details")) {
    let key = `${fold.closest("[id]")?.id} ${fold.querySelector("summary :is(b, code, [title])")?.textContent}`;
    while (folds.has(key)) key += "+";
    folds.set(key, fold);
  }
  return folds;
}

const folds = foldsByKey();
const wereOpen = new Set([...folds.values()].filter(({ open }) => open));
const listingOf = (fold: Element | undefined): Element | undefined => fold?.querySelector(":scope > pre") ?? undefined;

export function keepView(): void {
  const visible = all("main [id]:not(pre *)").filter((it) => it.checkVisibility());
  const landmarks = visible.map((it): View["landmarks"][number] => [it.id, it.getBoundingClientRect().top]);
  const view: View = {
    folds: [...folds].flatMap(([key, it]) => (it.open === wereOpen.has(it) ? [] : [[key, it.open]])),
    listings: [...folds].flatMap(([key, it]) =>
      it.open && listingOf(it) ? [[key, listingOf(it)?.scrollTop ?? 0]] : [],
    ),
    // At the top, the reader stays at the top, whatever is added there.
    landmarks: scrollY === 0 ? [] : landmarks.sort(([, a], [, b]) => Math.abs(a) - Math.abs(b)).slice(0, MAX_LANDMARKS),
  };
  history.replaceState({ ...history.state, view }, "");
}

function show(view: View): void {
  for (const [key, isOpen] of view.folds) folds.get(key)?.toggleAttribute("open", isOpen);
  for (const [key, top] of view.listings) listingOf(folds.get(key))?.scrollTo({ top });
  const [id, top] = view.landmarks.find(([it]) => document.getElementById(it)?.checkVisibility()) ?? [];
  if (top !== undefined)
    scrollBy(0, (document.getElementById(id as string) as Element).getBoundingClientRect().top - top);
  else if (view.landmarks.length === 0) scrollTo(0, 0);
}

export function restoreView(): void {
  const { view, ...rest }: { view?: View } = history.state ?? {};
  if (!view) return;
  history.replaceState(rest, "");
  // At once, and again after the page and the browser have gone to what the address points to.
  show(view);
  window.addEventListener("load", () => setTimeout(() => show(view)));
}
