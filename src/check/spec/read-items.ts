import type { Document } from "@asciidoctor/core";
import { error, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { Place } from "../../diagnostics/place.js";
import { type Item, isClass, KINDS, type Kind, type Mention } from "../../emit/spec/model.js";
import type { Location, StandardFiles } from "./open-document.js";

/** A block of Asciidoctor's tree. Its public getters give HTML, and the rules are about the text as it is written. */
interface Block {
  context: string;
  style?: string | null;
  id?: string | null;
  attributes: Record<string, string | undefined>;
  sourceLocation?: Location;
  blocks: (Block | [terms: Block[], description: Block | null])[];
  lines?: string[];
  _text?: string | null;
  rows?: Record<"head" | "body", Block[][]>;
}

interface Substitutor {
  subAttributes(text: string, options: { attributeMissing: "skip" }): string;
}

/** Metanorma's other spellings of a style, and the `type` that its older documents give a `[requirement]`. */
const OTHER_NAMES: Record<string, Kind> = {
  requirement_class: "requirements_class",
  recommendation_class: "requirements_class",
  permission_class: "requirements_class",
  class: "requirements_class",
  conformance_test: "abstract_test",
  abstracttest: "abstract_test",
  verification: "abstract_test",
  conformanceclass: "conformance_class",
};
const ROLES: Record<string, "identifier" | "members" | "targets" | "inherits" | "subjects"> = {
  identifier: "identifier",
  label: "identifier",
  requirement: "members",
  recommendation: "members",
  permission: "members",
  "abstract-test": "members",
  "conformance-test": "members",
  "requirement-class": "members",
  "recommendation-class": "members",
  "permission-class": "members",
  "conformance-class": "members",
  target: "targets",
  inherit: "inherits",
  subject: "subjects",
  "target-type": "subjects",
};
const OTHER_KEYS = "statement|part|step|description|guidance|obligation|classification|test-[a-z-]+";
const NO_SPACE = new RegExp(
  `^\\s*(${Object.keys(ROLES).join("|")}|${OTHER_KEYS})(?::{2,3}(?=[^\\s:])|: *(?=/|https?:))(.*)`,
  "i",
);

const TABLE_HEADING =
  /^\W*((Requirement|Recommendation|Permission|Abstract Test) +(A\.)?(\d|\{counter)|(Requirements?|Conformance) Class(\W*$| +\d|:))/i;

function kindNamed(name = ""): Kind | undefined {
  if (Object.hasOwn(KINDS, name)) return name as Kind;
  return Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : undefined;
}

/** The entries of a block's `[%metadata]` list. */
function metadataOf({ blocks }: Block): [key: string, value: string][] {
  const list = (blocks as Block[]).find((it) => it.context === "dlist" && "metadata-option" in it.attributes);
  return ((list?.blocks ?? []) as [Block[], Block | null][]).map(([terms, description]) => [
    (terms.at(-1)?._text ?? "").trim().toLowerCase(),
    (description?._text ?? "").trim(),
  ]);
}

/** Metanorma takes an attribute from the block's brackets or from its list. */
function attributeOf(block: Block, name: string): string | undefined {
  return block.attributes[name] ?? metadataOf(block).find(([key]) => key === name)?.[1];
}

function kindOf(block: Block): Kind | undefined {
  const { context, style, attributes } = block;
  const styled = kindNamed(style && style !== "example" ? style : attributes.role);
  if (context !== "example" || !styled) return undefined;
  if (styled.endsWith("_class") || styled === "abstract_test") return styled;
  const kind = kindNamed(attributeOf(block, "type")) ?? styled;
  return (kind === "requirement" && kindNamed(attributeOf(block, "obligation")?.toLowerCase())) || kind;
}

/** Within a class, a block that holds only an identifier names a member that is defined elsewhere. */
function isStub(block: Block): boolean {
  const keys = metadataOf(block).map(([key]) => key);
  return block.blocks.length === (keys.length > 0 ? 1 : 0) && keys.every((it) => /^(identifier|label|type)$/.test(it));
}

const childrenOf = ({ blocks }: Block): Block[] =>
  (blocks ?? []).flatMap((it) => (Array.isArray(it) ? (it[1] ?? []) : it));

class ItemReader {
  readonly items: Item[] = [];
  /** The anchors and identifiers of what is written as a plain table. */
  readonly tabled = new Set<string>();
  private readonly tables: Place[] = [];

  constructor(
    private readonly document: Document,
    private readonly files: StandardFiles,
  ) {
    this.visit(document as unknown as Block);
    const [first] = this.tables;
    const ofTables = `${count(this.tables.length, "requirement, class or test is", "requirements, classes or tests are")} written as a plain table, and not checked`;
    if (this.items.length === 0) {
      const message = `the document has no ModSpec block, so nothing is checked${first ? `: ${ofTables}` : ""}`;
      const hint = "a block is [requirement], then ====, then a [%metadata] list";
      files.diagnostics.push(error("spec-not-checked", message, { ...(first ?? files.place(undefined)), hint }));
    } else if (first) files.diagnostics.push(warning("spec-not-checked", ofTables, first));
  }

  private visit(block: Block, around?: Item): void {
    // An attribute may be set anywhere in a document, and holds from there on.
    if (block.context !== "document") this.document.playbackAttributes(block.attributes);
    const kind = kindOf(block);
    const item = kind && this.read(block, kind);
    const owner = around && isClass(around) ? around : undefined;
    if (item?.identifier) owner?.members.push(item.identifier);
    if (item && !(owner && item.identifier && isStub(block))) this.items.push(item);
    if (!kind && block.style && Object.hasOwn(KINDS, block.style)) {
      const message = `this is no ${KINDS[block.style as Kind]}: the line ==== has to follow, and to end it`;
      this.files.diagnostics.push(error("spec-syntax", message, this.files.place(block.sourceLocation)));
    }
    if (block.rows) this.noteTable(block, [...block.rows.head, ...block.rows.body].flat());
    for (const child of childrenOf(block)) this.visit(child, item ?? around);
  }

  private noteTable({ id, sourceLocation }: Block, cells: Block[]): void {
    const [corner = "", next = ""] = cells.slice(0, 2).map(({ _text, lines }) => _text ?? lines?.join("\n") ?? "");
    if (!TABLE_HEADING.test(corner)) return;
    this.tables.push(this.files.place(sourceLocation));
    if (id) this.tabled.add(`<<${id}>>`);
    const identifier = /\/(req|rec|per|conf)\/[^\s*`[]+/.exec(`${corner} ${next}`)?.[0];
    if (identifier) this.tabled.add(identifier);
  }

  private read(block: Block, kind: Kind): Item {
    const place = this.files.place(block.sourceLocation);
    const item: Item = {
      kind,
      place,
      anchor: block.id ?? attributeOf(block, "id"),
      members: [],
      targets: [],
      inherits: [],
      subjects: [],
    };
    for (const [key, value] of Object.entries(block.attributes)) {
      if (Object.hasOwn(ROLES, key) && typeof value === "string") this.take(item, key, unlinked(value), place);
    }
    const children = block.blocks as Block[];
    const marked = children.findIndex(({ attributes }) => "metadata-option" in attributes);
    for (const [index, child] of children.entries()) {
      if (child.context === "paragraph") this.recover(item, child.lines ?? [], child.sourceLocation);
      if (child.context !== "dlist") continue;
      // A list that follows a broken first line is the one that was meant.
      const isMeant = index === marked || (index === marked + 1 && children[marked]?.context === "paragraph");
      const terms = (child.blocks as [Block[], Block][]).flatMap(([all]) => all);
      const lost = terms.find((term) =>
        /^(identifier|label|requirement|target|(abstract|conformance)-test)$/.test(term._text ?? ""),
      );
      if (!isMeant && lost) {
        const message = `"${lost._text}" has no effect here: only the one list under [%metadata] is read`;
        this.files.diagnostics.push(
          error("spec-syntax", message, this.files.place(lost.sourceLocation, `${lost._text}::`)),
        );
      }
      if (isMeant || lost) this.readList(item, child);
    }
    return item;
  }

  private readList(item: Item, list: Block): void {
    for (const [terms, description] of list.blocks as [Block[], Block | null][]) {
      const lines = (description?._text ?? "").split("\n");
      const broken = lines.findIndex((line, index) => index > 0 && NO_SPACE.test(line));
      for (const [index, term] of terms.entries()) {
        const key = (term._text ?? "").trim().toLowerCase();
        const place = this.files.place(term.sourceLocation, `${term._text}::`);
        if (key === "step") {
          const details = { ...place, hint: "write step::: with three colons" };
          this.files.diagnostics.push(warning("spec-syntax", "this step is not nested in its test-method", details));
        }
        // A term with no text of its own is listed with the next.
        if (index === terms.length - 1)
          this.take(item, key, (broken < 0 ? lines : lines.slice(0, broken)).join("\n"), place);
      }
      this.recover(item, lines.slice(1), description?.sourceLocation);
      for (const inner of description ? childrenOf(description) : []) {
        if (inner.context === "paragraph") this.recover(item, inner.lines ?? [], inner.sourceLocation);
      }
    }
  }

  /** Reports lines that only look like list items. They then count as meant, so that one slip gives one message. */
  private recover(item: Item, lines: string[], location: Location | undefined): void {
    for (const line of lines) {
      const [, written, value = ""] = NO_SPACE.exec(line) ?? [];
      if (!written) continue;
      const [key, place] = [written.toLowerCase(), this.files.place(location, line.trim())];
      const role = ROLES[key];
      const loss = role === "identifier" ? "has no identifier" : `loses this ${role === "members" ? "member" : key}`;
      const cause = line.includes(`${written}::`)
        ? `no space follows "${written}::"`
        : `"${written}" has only one colon`;
      const message = `${cause}, so the line is no list item, and the ${KINDS[item.kind]} ${loss}`;
      const details = { ...place, hint: `write "${written}:: ${value.slice(0, 60)}"` };
      this.files.diagnostics.push((role && role !== "subjects" ? error : warning)("spec-syntax", message, details));
      this.take(item, key, value, place);
    }
  }

  private take(item: Item, key: string, written: string, place: Place): void {
    const text = (this.document as unknown as Substitutor).subAttributes(written, { attributeMissing: "skip" }).trim();
    if (key === "classification" && /^target[ -]type:/i.test(text) && item.subjects.length === 0) key = "subject";
    if (key === "target-type") {
      const message = "Metanorma documents the target type as subject::, not as target-type::";
      this.files.diagnostics.push(warning("spec-syntax", message, place));
    }
    const role = roleOf(item.kind, key, text);
    if (!role || text === "") return;
    if (role === "subjects") item.subjects.push({ text, place });
    else if (role !== "identifier") item[role].push(...mentionsIn(text, place));
    else if (key === "identifier" || !item.identifier) {
      item.identifier = { text: bare(text.split("\n")[0] as string), place };
    }
  }
}

/** Older documents name what is tested as the `subject`, or under the heading that the printed table gives it. */
function roleOf(kind: Kind, key: string, text: string): (typeof ROLES)[string] | undefined {
  const isTester = kind === "conformance_class" || kind === "abstract_test";
  if (isTester && key === "subject" && /^\W*(<<|xref:|\/req\/|https?:\S*\/req\/)/.test(text)) return "targets";
  if (kind === "abstract_test" && key === "requirement") return "targets";
  if (kind === "conformance_class" && /^requirements?[ -]class$/.test(key)) return "targets";
  return Object.hasOwn(ROLES, key) ? ROLES[key] : undefined;
}

/** Asciidoctor has already made HTML of the links in an attribute that is in single quotes. */
const unlinked = (value: string): string =>
  value.replace(/<a href="(#?)([^"]*)".*?<\/a>/g, (_, hash, target) => (hash ? `<<${target}>>` : target));

/** An identifier without the markup around it: `+x+`, `identifier:x[]`, or a link's text. */
function bare(text: string): string {
  return text
    .trim()
    .replace(/^[`+*]+|[`+*]+$/g, "")
    .replace(/^(?:identifier:|link:)?(\S+?)\[.*\]$/, "$1");
}

/** Each reference of a list item. A cross-reference is given as `<<anchor>>`. */
function mentionsIn(text: string, place: Place): Mention[] {
  const anchors = [...text.matchAll(/<<([^,>]+)[^>]*>>|xref:([^[\s]+)\[/g)].map(
    ([, a, b]) => `<<${(a ?? b)?.trim()}>>`,
  );
  const others = text
    .replace(/<<[^>]*>>|xref:\S+\[[^\]]*\]/g, ";")
    .split(/[;\n]|,\s*(?=\/|https?:)/)
    .map(bare);
  // Words beside a cross-reference only join or explain it.
  const kept = others.filter((it) => (anchors.length > 0 ? /^(\/|https?:)\S+$/.test(it) : it !== ""));
  return [...anchors, ...kept].map((it) => ({ text: it, place }));
}

/** The ModSpec blocks of a parsed standard. What cannot be read as it was meant goes to `files.diagnostics`. */
export function readItems(document: Document, files: StandardFiles): { items: Item[]; tabled: Set<string> } {
  return new ItemReader(document, files);
}
