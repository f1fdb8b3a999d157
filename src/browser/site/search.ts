import type { SearchIndex, SearchTerm } from "../../emit/site/search-entry.js";
import { all, element } from "./dom.js";

interface Entry {
  card: HTMLElement;
  /** In lower case, as is `text`. */
  names: string[];
  text: string;
  terms: SearchTerm[];
}

/** One word of a search, with the IRIs that it may stand for. */
interface Word {
  text: string;
  iris: string[];
}

const FILTERS = ["group", "status", "outcome"];
const MAX_SHOWN_TERMS = 6;

function readEntries({ blocks }: SearchIndex): Entry[] {
  const byBlock = new Map(blocks.map((entry) => [entry.block, entry]));
  return all(".group .card").map((card) => {
    const { words = "", terms = [] } = byBlock.get(card.dataset.block ?? "") ?? {};
    const textOf = (selector: string): string => card.querySelector(selector)?.textContent?.toLowerCase() ?? "";
    return { card, names: [textOf("h3"), textOf("code")], text: `${textOf("p")} ${words}`, terms };
  });
}

/** People do not tell http from https. */
const comparable = (iri: string): string => iri.toLowerCase().replace(/^https:/, "http:");

function wordOf(typed: string, { prefixes }: SearchIndex): Word {
  const text = typed.toLowerCase().replace(/^<(.+)>$/, "$1");
  const expanded = prefixes.flatMap(([name, iri]) =>
    text.startsWith(`${name.toLowerCase()}:`) ? iri + text.slice(name.length + 1) : [],
  );
  return { text, iris: (text.includes(":") ? [text, ...expanded] : []).map(comparable) };
}

/** A whole name counts for more than a part of one, with or without its prefix. */
function closeness(name: string, text: string): number {
  if (!name.includes(text)) return 0;
  return name === text || name.endsWith(`:${text}`) || name.endsWith(`/${text}`) ? 2 : 1;
}

/** A block that declares a property or a class comes before those that take it over. */
function termScore({ name, isOwn, iri = "", text = "" }: SearchTerm, word: Word): number {
  const ofIri = word.iris.map((it) => (comparable(iri) === it ? 2 : Number(comparable(iri).startsWith(it))));
  const ofName = Math.max(closeness(name.toLowerCase(), word.text), ...ofIri) * (isOwn ? 5 : 2);
  return ofName || Number(text.toLowerCase().includes(word.text));
}

/** Zero unless every word is found. */
function score({ names, text, terms }: Entry, words: Word[]): number {
  const scores = words.map((word) => {
    const ofTerms = terms.reduce((best, term) => Math.max(best, termScore(term, word)), 0);
    // Of the blocks that have `schema:Person`, the one called "person" is meant.
    const wanted = ofTerms > 0 ? word.text.replace(/^.*[:/#](?=.)/, "") : word.text;
    return Math.max(...names.map((name) => closeness(name, wanted) * 8)) + ofTerms + Number(text.includes(word.text));
  });
  return scores.includes(0) ? 0 : scores.reduce((sum, it) => sum + it, 1);
}

/** A copy of the block's card, with links to the properties and classes that were found. */
function resultCard({ card, terms }: Entry, words: Word[]): HTMLElement {
  const copy = card.cloneNode(true) as HTMLElement;
  const page = copy.querySelector("a")?.getAttribute("href");
  const rank = (term: SearchTerm): number => words.reduce((sum, word) => sum + termScore(term, word), 0);
  const ranked = terms.filter((term) => rank(term) > 0).sort((a, b) => rank(b) - rank(a));
  const found = ranked.filter((term, index) => ranked.findIndex(({ name }) => name === term.name) === index);
  const hits = element("div", { className: "hits" });
  for (const { name, id } of found.slice(0, MAX_SHOWN_TERMS)) {
    hits.append(element("a", { href: `${page}#${id}`, textContent: name }));
  }
  if (found.length > MAX_SHOWN_TERMS) hits.append(`and ${found.length - MAX_SHOWN_TERMS} more`);
  if (found.length > 0) copy.querySelector(".badges")?.before(hits);
  return copy;
}

export function startSearch(): void {
  const [[form], [results], [status]] = [all<HTMLFormElement>("form.search"), all(".results"), all(".found")];
  if (!form || !results || !status) return;
  const index = (window as { bblocksSearchIndex?: SearchIndex }).bblocksSearchIndex ?? { blocks: [], prefixes: [] };
  const entries = readEntries(index);
  const fields = all<HTMLInputElement | HTMLSelectElement>("[name]", form);

  const update = (): void => {
    const chosen = new URLSearchParams(fields.filter(({ value }) => value.trim()).map((it) => [it.name, it.value]));
    const words = (chosen.get("q")?.trim().split(/\s+/) ?? []).map((typed) => wordOf(typed, index));
    const found = entries
      .filter(({ card }) => FILTERS.every((name) => !chosen.has(name) || card.dataset[name] === chosen.get(name)))
      .map((entry) => ({ entry, points: score(entry, words) }))
      .filter(({ points }) => points > 0)
      .sort((a, b) => b.points - a.points);
    const isActive = chosen.toString() !== "";
    for (const group of all(".group")) group.hidden = isActive;
    results.hidden = !isActive;
    results.replaceChildren(...(isActive ? found.map(({ entry }) => resultCard(entry, words)) : []));
    const outcome = found.length === 0 ? "No block matches." : `${found.length} of ${entries.length} blocks`;
    status.textContent = isActive ? outcome : "";
    // So that going back to this page finds the same results.
    history.replaceState(null, "", `${location.pathname}${isActive ? `?${chosen}` : ""}${location.hash}`);
  };

  const followAddress = (): void => {
    const given = new URLSearchParams(location.search);
    for (const field of fields) field.value = given.get(field.name) ?? "";
    update();
  };
  window.addEventListener("popstate", followAddress);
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
  followAddress();
}
