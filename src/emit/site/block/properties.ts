import { cached, memoized } from "../../../cache.js";
import { count } from "../../../diagnostics/format.js";
import { branchesOf } from "../../../model/describe/branches.js";
import type { Value } from "../../../model/describe/description.js";
import {
  cardinalityText,
  classText,
  constantLines,
  descriptionText,
  typeText,
} from "../../../model/describe/wording.js";
import { type PropertyShapes, propertyShapesOf } from "../../../model/property-shapes.js";
import { type Html, html, link, type Markup, webUrl } from "../../html.js";
import { type Site, titleOf } from "../site.js";
import { originsOf } from "./origins.js";
import { type ObjectNode, type Row, type Slot, takePropertyTree } from "./property-tree.js";
import type { ShapeRule } from "./shape-rules.js";
import type { BlockView } from "./view.js";

/** A long enumeration is cut here; the schema below has it all. */
const MAX_RULE_LENGTH = 600;

const BOUNDS = [
  "pattern",
  "minLength",
  "maxLength",
  "minimum",
  "exclusiveMinimum",
  "maximum",
  "exclusiveMaximum",
  "multipleOf",
];

/** The bounds on each kind of text or number that a value may be. */
function boundLines(value: Value): string[] {
  const branches = branchesOf(value);
  const lines = branches.flatMap(({ option: { kind, facets } }) => {
    const written = facets.flatMap((facet) =>
      BOUNDS.filter((it) => facet.has(it)).map((it) => `${it}: ${facet.data(it)}`),
    );
    const applies = written.length > 0 && ["string", "number", "integer", "any"].includes(kind);
    return applies ? `${branches.length > 1 ? `one kind of ${kind} has ` : ""}${[...new Set(written)].join(", ")}` : [];
  });
  return [...new Set(lines)];
}

const shorten = (line: string): string => (line.length > MAX_RULE_LENGTH ? `${line.slice(0, MAX_RULE_LENGTH)}…` : line);

const DEMANDS = { Violation: "SHACL requires", Warning: "SHACL recommends", Info: "SHACL suggests" };

function distinctRules(rules: ShapeRule[]): ShapeRule[] {
  return [...new Map(rules.map((it) => [`${it.level} ${it.path} ${it.words || it.message}`, it])).values()];
}

function shapeRule({ level, words, message, focus }: ShapeRule): Markup {
  const said = message && html` <q>${shorten(message.trim())}</q>`;
  return html`<span class="shape"><b class="${level.toLowerCase()}">${DEMANDS[level]}</b>${words ? ` ${shorten(words)}.` : ":"}${said} <small>Applies to ${focus}.</small></span>`;
}

/** Many pages show the same value. */
const knownRules = memoized((_: Site) => new Map<string, Html>());

/** Where an object has rows of its own, they show the constants of its members. */
function rules(site: Site, { value, objects }: Slot): Markup {
  return cached(knownRules(site), value.key, () => {
    const lines = [...constantLines(value, objects.length > 0 ? 1 : 0), ...boundLines(value)];
    return html`${lines.map((line) => html`<p class="rule">${shorten(line)}</p>`)}`;
  });
}

class TreeWriter {
  private readonly shown = new Set<ShapeRule>();

  constructor(
    private readonly view: BlockView,
    private readonly shapes: PropertyShapes<ShapeRule>,
    private readonly origins: ReadonlyMap<Row, Markup>,
  ) {}

  /** What a value holds. With one kind of object, its properties stand directly under it. */
  contents({ objects }: Slot, isTop = false): Markup {
    const [only] = objects;
    if (objects.length === 1 && only?.rows) return [!isTop && this.homeLink(only), this.rows(only)];
    const items = objects.map((node) => this.object(node, isTop));
    return items.length > 0 && html`<ul class="kinds">${items}</ul>`;
  }

  definition(name: string, slot: Slot): Markup {
    const { value } = slot;
    const type = typeText(value, (option) => classText(option));
    const head = html`<code>${name}</code> <span class="type">${type}</span><span class="about">${value.description}</span>`;
    return this.item(head, slot);
  }

  /** After all rows: the rules that none of them shows. An inherited one is shown on its own block's page. */
  otherRules(): Markup {
    const { all, own } = this.shapes;
    const left = all.filter((it) => !this.shown.has(it) && (own.includes(it) || it.iris.length === 0));
    const items = distinctRules(left).map(
      (it) => html`<li>${it.path && html`<code>${it.path}</code>`}${shapeRule(it)}</li>`,
    );
    return items.length > 0 && html`<h3>Other rules of its shapes</h3><ul class="other-rules">${items}</ul>`;
  }

  private homeLink({ home }: ObjectNode): Markup {
    const href = home && this.view.links.toBlock(home.block, home.id);
    return home && html`<p class="note">Defined in ${link(href, titleOf(home.block))}</p>`;
  }

  private object(node: ObjectNode, isTop: boolean): Markup {
    const { option, rows, home, sameAs } = node;
    const classes = classText(option);
    const name = html`<b>${option.name ?? classes ?? "object"}</b> ${option.name && classes && html`<code>${classes}</code>`}`;
    if (rows) {
      const head = html`${name} <span class="type">${count(rows.length, "property", "properties")}</span>`;
      return html`<li><details${isTop && " open"}><summary>${head}</summary>${this.homeLink(node)}${this.rows(node)}</details></li>`;
    }
    const elsewhere = home
      ? html`see ${link(this.view.links.toBlock(home.block, home.id), titleOf(home.block))}`
      : link(`#${sameAs ?? "schemas"}`, sameAs === undefined ? "see the schema" : "as shown elsewhere on this page");
    return html`<li><div>${name} <span class="note">${elsewhere}</span></div></li>`;
  }

  private rows({ rows = [] }: ObjectNode): Markup {
    return html`<ul class="tree">${rows.map((row) => this.row(row))}</ul>`;
  }

  private row(row: Row): Markup {
    const { property, meanings } = row;
    const { name, value, required, conditions } = property;
    const range = cardinalityText({ ...property, conditions: [] });
    const [about, iri] = [descriptionText(property), meanings.iriOf(name)];
    const shapes = this.shapes.of(property, meanings);
    for (const it of shapes) this.shown.add(it);
    const head = [
      html`<code>${name}</code> <span class="type">${typeText(value)}</span> `,
      required && html`<span class="required">required</span> `,
      conditions.length > 0 &&
        html`<span class="required sometimes">${conditions.map(({ full }) => full).join("; ")}</span> `,
      !["1", "0..1", "0..*"].includes(range) && html`<span class="type">${range}</span>`,
      // A link inside a summary would be a control within a control.
      iri && html`<span class="iri">${link(row.objects.length > 0 ? undefined : webUrl(iri), iri)}</span> `,
      about && html`<span class="about">${about}</span>`,
      distinctRules(shapes).map(shapeRule),
    ];
    return this.item(head, row, this.origins.get(row));
  }

  private item(head: Markup, slot: Slot, origins?: Markup): Markup {
    if (slot.objects.length === 0)
      return html`<li id="${slot.id}">${origins}<div>${head}${rules(this.view.site, slot)}</div></li>`;
    return html`<li id="${slot.id}">${origins}<details><summary>${head}</summary>${rules(this.view.site, slot)}${this.contents(slot)}</details></li>`;
  }
}

export async function propertiesSection(view: BlockView): Promise<Markup> {
  const tree = await takePropertyTree(view.site, view.block);
  if (!tree) return view.site.schemaOf(view.block) && html`<p>This schema is too intricate to show as a tree.</p>`;
  const { root, definitions } = tree;
  const { register } = view.site;
  const shapes = await propertyShapesOf(register, view.block, async (it) =>
    (await import("./shape-rules.js")).shapeRulesOf(it),
  );
  const writer = new TreeWriter(view, shapes, await originsOf(view, tree.withOrigins));
  const isPlainObject = root.objects.length === 1 && root.value.options.every(({ kind }) => kind === "object");
  const type = typeText(root.value, (option) => classText(option));
  const isWorthSaying = !isPlainObject && (definitions.length === 0 || !["any", "object"].includes(type));
  return html`<div class="tools" hidden>
    <input type="search" aria-label="Filter the properties" placeholder="Filter the properties" autocomplete="off">
    <button type="button" data-expand="true">Expand all</button>
    <button type="button" data-expand="false">Collapse all</button>
    <span class="note" role="status"></span>
    </div>
    ${isWorthSaying && html`<p>A value is: <span class="type">${type}</span></p>`}
    ${rules(view.site, root)}
    ${writer.contents(root, true)}
    ${
      definitions.length > 0 &&
      html`<h3>Types defined here</h3><ul class="tree">${definitions.map(([name, slot]) => writer.definition(name, slot))}</ul>`
    }
    ${writer.otherRules()}`;
}
