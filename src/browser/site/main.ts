// Every page can be read without this script. It adds the search, the filter, colour in listings, and buttons.
import { all } from "./dom.js";
import { enhanceListings } from "./listings.js";
import { enablePropertyFilter } from "./property-filter.js";
import { startSearch } from "./search.js";

/** Scrolls a listing, and not the page, to its worst line. */
function showFirstFault(panel: Element): void {
  const [listing] = all("pre", panel);
  const href = panel.querySelector(".findings a")?.getAttribute("href");
  const mark = href && document.getElementById(href.slice(1));
  if (listing && mark) listing.scrollTop = mark.offsetTop - listing.clientHeight / 3;
}

/** Opens what hides the element that the address points to. */
function revealTarget(): void {
  const target = location.hash.length > 1 ? document.querySelector(":target") : null;
  if (!target?.matches("li, .panel, pre *")) return;
  target.querySelector(":scope > details")?.setAttribute("open", "");
  for (let above = target.closest("details"); above; above = above.parentElement?.closest("details") ?? null) {
    above.open = true;
  }
  target.scrollIntoView({ block: target.closest("pre") ? "center" : "start" });
  target.closest("pre")?.scrollTo({ left: 0 });
  if (target.matches(".panel")) showFirstFault(target);
}

function enableTreeButtons(): void {
  const branches = all<HTMLDetailsElement>("#properties details");
  for (const button of all("[data-expand]")) {
    button.hidden = branches.length === 0;
    button.addEventListener("click", () => {
      for (const branch of branches) branch.open = button.dataset.expand === "true";
    });
  }
}

// The search's index is a script that comes after this one.
document.addEventListener("DOMContentLoaded", () => {
  startSearch();
  enhanceListings();
  for (const panel of all(".panel[open]")) showFirstFault(panel);
  enableTreeButtons();
  enablePropertyFilter();
  revealTarget();
});
window.addEventListener("hashchange", revealTarget);
window.addEventListener("load", revealTarget);
