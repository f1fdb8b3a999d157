import { count } from "../../../diagnostics/format.js";
import type { Block } from "../../../register/block.js";
import { html, joined, type Markup } from "../../html.js";
import { REPORT_HTML } from "../../published-layout.js";
import { renderMarkdown } from "../markdown.js";
import { abstractOf, groupOf, Links, type Site, statusOf, titleOf } from "../site.js";
import { badge, blockBadge, OUTCOME_LABELS, outcomeOf, tallyText } from "../verdicts.js";
import { renderPage } from "./page.js";
import { SEARCH_INDEX } from "./search-index.js";

const links = new Links("index.html");

function card(site: Site, block: Block): Markup {
  const verdict = site.parts.verdicts.blocks.get(block.path);
  const status = statusOf(block);
  return html`<li class="card" data-block="${block.path}" data-group="${groupOf(block)}" data-status="${status}" data-outcome="${outcomeOf(verdict)}">
    <h3><a href="${links.toBlock(block)}">${titleOf(block)}</a></h3>
    <code>${site.labelOf(block)}</code>
    <p>${abstractOf(block)}</p>
    <div class="badges">${blockBadge(verdict, links.toBlock(block))}${block.isProfile && badge("accent", "Profile")}${status && badge("plain", status)}</div>
    </li>`;
}

function filter(name: string, label: string, all: string, choices: [value: string, text: string][]): Markup {
  const options = choices.map(([value, text]) => html`<option value="${value}">${text}</option>`);
  return html`<select name="${name}" aria-label="${label}"><option value="">${all}</option>${options}</select>`;
}

function searchForm({ groups, register }: Site): Markup {
  const statuses = [...new Set(register.blocks.flatMap((block) => statusOf(block) ?? []))].sort();
  const asChoice = (text: string): [string, string] => [text, text];
  return html`<form class="search" role="search" autocomplete="off" hidden>
    <input type="search" name="q" placeholder="Search blocks and properties" aria-label="Search blocks and properties" autocomplete="off" spellcheck="false">
    ${filter("group", "Group", "All groups", [...groups.keys()].map(asChoice))}
    ${filter("status", "Status", "Any status", statuses.map(asChoice))}
    ${filter("outcome", "Validation", "Any result", Object.entries(OUTCOME_LABELS))}
    </form>
    <p class="found" role="status"></p>
    <ul class="cards results" hidden></ul>`;
}

function figures({ register: { blocks }, parts }: Site): Markup {
  const profiles = blocks.filter(({ isProfile }) => isProfile).length;
  const results = [...parts.verdicts.blocks.values()].flatMap((verdict) => verdict.results);
  const checks = html`<a href="${links.to(REPORT_HTML)}">${count(results.length, "example or test", "examples and tests")}: ${tallyText(results)}</a>`;
  const all = [count(blocks.length, "block"), profiles > 0 && count(profiles, "profile"), results.length > 0 && checks];
  return html`<p class="figures">${joined(all.filter(Boolean), " · ")}</p>`;
}

export function renderFrontPage(site: Site): string {
  const { settings, root } = site.register;
  const prose = (text: string | undefined): Markup =>
    text && renderMarkdown(text, { site, links, dir: root, level: 2 });
  const groups = [...site.groups].map(
    ([name, blocks]) => html`<section class="group">
      <h2>${name}</h2>
      <ul class="cards">${blocks.map((block) => card(site, block))}</ul>
      </section>`,
  );
  const content = html`<header class="hero">
    <h1>${site.title}</h1>
    <div class="lead">${prose(settings.abstract)}</div>
    ${prose(settings.description)}
    ${figures(site)}
    </header>
    <div id="blocks">${searchForm(site)}${groups}</div>`;
  return renderPage({ siteTitle: site.title, links, summary: settings.abstract, content, scripts: [SEARCH_INDEX] });
}
