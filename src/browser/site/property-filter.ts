import { all } from "./dom.js";

/** Leaves the properties whose own line has every word, with those around them opened and those in them at hand. */
export function enablePropertyFilter(): void {
  const [input] = all<HTMLInputElement>("#properties [type=search]");
  const [status] = all("#properties [role=status]");
  if (!input || !status) return;
  const rows = all("#properties li").map((item) => ({
    item,
    branch: item.querySelector<HTMLDetailsElement>(":scope > details"),
    text: all(":scope > :is(div, .origin), :scope > details > summary", item)
      .map((it) => it.textContent)
      .join(" ")
      .toLowerCase(),
  }));
  let wereOpen: (boolean | undefined)[] | undefined;
  input.parentElement?.removeAttribute("hidden");
  const update = (): void => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    wereOpen ??= rows.map(({ branch }) => branch?.open);
    const hits = new Set(rows.filter(({ text }) => words.every((word) => text.includes(word))).map(({ item }) => item));
    const outer = (item: Element): HTMLElement[] => {
      const parent = item.parentElement?.closest("li");
      return parent ? [parent, ...outer(parent)] : [];
    };
    const around = new Set([...hits].flatMap(outer));
    for (const [index, { item, branch }] of rows.entries()) {
      // Inside a hit that holds no other, all stays, behind its fold.
      const isInside = outer(item).some((it) => hits.has(it) && !around.has(it));
      item.hidden = !hits.has(item) && !around.has(item) && !isInside;
      if (branch) branch.open = words.length > 0 ? around.has(item) : !!wereOpen[index];
    }
    status.textContent = words.length > 0 ? `${hits.size} of ${rows.length} match` : "";
    if (words.length === 0) wereOpen = undefined;
  };
  // The browser's own way of restoring the field tells no script, so it is kept in the page's history.
  input.addEventListener("input", () => {
    update();
    history.replaceState({ filter: input.value }, "");
  });
  input.value = history.state?.filter ?? "";
  if (input.value !== "") update();
}
