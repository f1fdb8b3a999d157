import { all, element } from "./dom.js";

type Property = [name: string, id: string, isOwn: 0 | 1];

interface IndexEntry {
  block: string;
  words: string;
  properties: Property[];
}

interface Entry {
  card: HTMLElement;
  /** In lower case, as is `text`. */
  names: string[];
  text: string;
  properties: Property[];
}

const FILTERS = ["group", "status", "outcome"];
const MAX_SHOWN_PROPERTIES = 6;

function readEntries(): Entry[] {
  const index = (window as { bblocksSearchIndex?: IndexEntry[] }).bblocksSearchIndex ?? [];
  const byBlock = new Map(index.map((entry) => [entry.block, entry]));
  return all(".group .card").map((card) => {
    const { words = "", properties = [] } = byBlock.get(card.dataset.block ?? "") ?? {};
    const textOf = (selector: string): string => card.querySelector(selector)?.textContent?.toLowerCase() ?? "";
    return { card, names: [textOf("h3"), textOf("code")], text: `${textOf("p")} ${words.toLowerCase()}`, properties };
  });
}

/** A whole name counts for more than a part of one, with or without its prefix. */
function closeness(name: string, term: string): number {
  if (!name.includes(term)) return 0;
  return name === term || name.endsWith(`:${term}`) ? 2 : 1;
}

/** A block that declares a property comes before those that take it over. */
function propertyScore([name, , isOwn]: Property, term: string): number {
  return closeness(name.toLowerCase(), term) * (isOwn ? 5 : 2);
}

/** Zero unless every term is found. */
function score({ names, text, properties }: Entry, terms: string[]): number {
  const scores = terms.map((term) => {
    const ofProperties = properties.reduce((best, property) => Math.max(best, propertyScore(property, term)), 0);
    return Math.max(...names.map((name) => closeness(name, term) * 8)) + ofProperties + (text.includes(term) ? 1 : 0);
  });
  return scores.includes(0) ? 0 : scores.reduce((sum, it) => sum + it, 1);
}

/** A copy of the block's card, with links to the properties that were found. */
function resultCard({ card, properties }: Entry, terms: string[]): HTMLElement {
  const copy = card.cloneNode(true) as HTMLElement;
  const page = copy.querySelector("a")?.getAttribute("href");
  const rank = (property: Property): number => terms.reduce((sum, term) => sum + propertyScore(property, term), 0);
  const found = properties.filter((property) => rank(property) > 0).sort((a, b) => rank(b) - rank(a));
  const hits = element("div", { className: "hits" });
  for (const [name, id] of found.slice(0, MAX_SHOWN_PROPERTIES)) {
    hits.append(element("a", { href: `${page}#${id}`, textContent: name }));
  }
  if (found.length > MAX_SHOWN_PROPERTIES) hits.append(`and ${found.length - MAX_SHOWN_PROPERTIES} more`);
  if (found.length > 0) copy.querySelector(".badges")?.before(hits);
  return copy;
}

export function startSearch(): void {
  const [[form], [results], [status]] = [all<HTMLFormElement>("form.search"), all(".results"), all(".found")];
  if (!form || !results || !status) return;
  const entries = readEntries();
  const fields = all<HTMLInputElement | HTMLSelectElement>("[name]", form);

  const update = (): void => {
    const chosen = new URLSearchParams(fields.filter(({ value }) => value.trim()).map((it) => [it.name, it.value]));
    const terms = chosen.get("q")?.toLowerCase().trim().split(/\s+/) ?? [];
    const found = entries
      .filter(({ card }) => FILTERS.every((name) => !chosen.has(name) || card.dataset[name] === chosen.get(name)))
      .map((entry) => ({ entry, points: score(entry, terms) }))
      .filter(({ points }) => points > 0)
      .sort((a, b) => b.points - a.points);
    const isActive = chosen.toString() !== "";
    for (const group of all(".group")) group.hidden = isActive;
    results.hidden = !isActive;
    results.replaceChildren(...(isActive ? found.map(({ entry }) => resultCard(entry, terms)) : []));
    const outcome = found.length === 0 ? "No block matches." : `${found.length} of ${entries.length} blocks`;
    status.textContent = isActive ? outcome : "";
    // So that going back to this page finds the same results.
    history.replaceState(null, "", `${location.pathname}${isActive ? `?${chosen}` : ""}${location.hash}`);
  };

  const given = new URLSearchParams(location.search);
  for (const field of fields) field.value = given.get(field.name) ?? "";
  form.hidden = false;
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    results.querySelector("a")?.focus();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || form.contains(document.activeElement)) return;
    event.preventDefault();
    fields[0]?.focus();
  });
  update();
}
