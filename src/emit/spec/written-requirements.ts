import { join } from "node:path";
import { type Diagnostic, diagnosticsOf, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { isObject, keysOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { isFile } from "../../source/read-file.js";
import { isIdentifier, prose } from "./asciidoc-text.js";
import { type Kind, type Mention, type Provision, provision } from "./model.js";

const OBLIGATIONS = ["requirement", "recommendation", "permission"] as const;
/** The keys of modspec-ruby that hold plain text, with Metanorma's key for each. */
const TEXTS = {
  statement: "statement",
  description: "description",
  parts: "part",
  purpose: "test-purpose",
  classification: "classification",
  type: "test-method-type",
  guidance: "guidance",
  reference: "reference",
  source: "source",
};
const LINKS = { implements: "implements", indirect_dependency: "indirect-dependency" };
const KEYS = [
  ...[TEXTS, LINKS].flatMap(Object.keys),
  ..."name identifier obligation subject inherit dependencies target targets method test_method steps".split(" "),
  // What these say follows from where an entry stands.
  ..."belongs_to abstract".split(" "),
];

/** Reads a `requirements.yaml`, in the layout of modspec-ruby. */
class Reader {
  readonly provisions: Provision[] = [];

  constructor(
    private readonly document: ParsedDocument,
    private readonly diagnostics: Diagnostic[],
  ) {
    if (!isObject(document.value)) this.fault("", "expected normative_statements_classes and conformance_classes");
    this.checkKeys("", ["normative_statements_classes", "conformance_classes"]);
    this.classes("/normative_statements_classes", "requirements_class", "normative_statements");
    this.classes("/conformance_classes", "conformance_class", "tests");
  }

  private fault(pointer: string, message: string): [] {
    this.diagnostics.push(error("invalid-requirements", message, this.document.place(pointer)));
    return [];
  }

  private checkKeys(pointer: string, known: string[]): void {
    const value = valueAt(this.document.value, pointer);
    for (const key of isObject(value) ? keysOf(value).filter((it) => !known.includes(it)) : []) {
      const details = { ...this.document.place(joinPointer(pointer, key)), hint: didYouMean(nearest(key, known)) };
      this.diagnostics.push(warning("invalid-requirements", `"${key}" is no known key here, and is left out`, details));
    }
  }

  /** The pointers of a list's items, or of the one value that stands for a list. */
  private each(pointer: string): string[] {
    const value = valueAt(this.document.value, pointer) ?? [];
    return Array.isArray(value) ? value.map((_, index) => joinPointer(pointer, index)) : [pointer];
  }

  private texts(entry: string, ...keys: string[]): Mention[] {
    return keys
      .flatMap((key) => this.each(`${entry}/${key}`))
      .flatMap((pointer): Mention[] => {
        // A part may be a map that holds its text as `statement`.
        const value = valueAt(this.document.value, `${pointer}/statement`) ?? valueAt(this.document.value, pointer);
        if (typeof value === "object") return this.fault(pointer, "expected text");
        return [{ text: String(value).trim(), place: this.document.place(pointer, "value") }];
      });
  }

  private identifiers(entry: string, ...keys: string[]): Mention[] {
    return this.texts(entry, ...keys).filter(({ text, place }) => {
      if (isIdentifier(text)) return true;
      this.diagnostics.push(
        error("invalid-requirements", `"${text}" cannot be an identifier: write a URI or a path`, place),
      );
      return false;
    });
  }

  private entry(pointer: string, kindOf: (identifier: string) => Kind, more: string[] = []): Provision[] {
    if (!valueAt(this.document.value, `${pointer}/identifier`))
      return this.fault(pointer, "expected a map with an identifier");
    const [identifier] = this.identifiers(pointer, "identifier");
    if (!identifier) return [];
    this.checkKeys(pointer, [...KEYS, ...more]);
    const proseAt = (...keys: string[]): string[] => this.texts(pointer, ...keys).map(({ text }) => prose(text));
    const fieldsOf = (keys: Record<string, string>, read: (key: string) => string[]): Provision["fields"] =>
      Object.entries(keys).flatMap(([key, field]) => read(key).map((text): [string, string] => [field, text]));
    const made = provision(kindOf(identifier.text), identifier, proseAt("name")[0] ?? "", {
      targets: this.identifiers(pointer, "target", "targets"),
      inherits: this.identifiers(pointer, "inherit", "dependencies"),
      subjects: this.texts(pointer, "subject").map((it) => ({ ...it, text: prose(it.text) })),
      fields: [
        ...fieldsOf(TEXTS, proseAt),
        ...fieldsOf(LINKS, (key) => this.identifiers(pointer, key).map(({ text }) => text)),
      ],
      // A numbered or bulleted method is a list of steps.
      steps: this.texts(pointer, "method", "test_method", "steps").flatMap(({ text }) =>
        text
          .split(/^[ \t]*(?:\d*\.|[*-]) /m)
          .map(prose)
          .filter(Boolean),
      ),
    });
    this.provisions.push(made);
    return [made];
  }

  private obligationOf(pointer: string, identifier: string): Kind {
    const [written] = this.texts(pointer, "obligation");
    const kind = OBLIGATIONS.find((it) => (written ? it === written.text : identifier.includes(`/${it.slice(0, 3)}/`)));
    if (written && !kind) this.fault(`${pointer}/obligation`, `expected one of ${OBLIGATIONS.join(", ")}`);
    return kind ?? "requirement";
  }

  private classes(list: string, kind: Kind, membersKey: string): void {
    for (const pointer of this.each(list)) {
      const [made] = this.entry(pointer, () => kind, [membersKey]);
      const members = this.each(`${pointer}/${membersKey}`).flatMap((at) =>
        this.entry(at, (identifier) => (membersKey === "tests" ? "abstract_test" : this.obligationOf(at, identifier))),
      );
      made?.members.push(...members.map(({ identifier }) => ({ ...identifier })));
    }
  }
}

/** The classes of a block's `requirements.yaml`, each followed by its members. */
export function writtenRequirements({ store }: Register, block: Block, diagnostics: Diagnostic[]): Provision[] {
  const path = ["requirements.yaml", "requirements.yml"].map((name) => join(block.dir, name)).find(isFile);
  try {
    return path === undefined ? [] : new Reader(store.read(path), diagnostics).provisions;
  } catch (thrown) {
    diagnostics.push(...diagnosticsOf(thrown));
    return [];
  }
}
