import type { Register } from "../../../register/register.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Draft, draft, isEmpty, type Named, NOTHING } from "./draft.js";

const titled = (text: string): string =>
  text.replace(/^.*:/, "").replace(/(?:^|[^A-Za-z\d]+)([A-Za-z\d]?)/g, (_, letter: string) => letter.toUpperCase()) ||
  "Value";

/** The shapes that have a name, in the order of their first use. */
export class Library {
  private readonly shapes = new Map<string, Draft | undefined>();
  private readonly known = new Map<string, Draft>();
  /** The names that were used while their shapes were still being made. */
  private readonly recursive = new Set<Draft>();

  /** @param reserved the names of other shapes in the file */
  constructor(
    private readonly register: Register,
    private readonly reserved: string[],
  ) {}

  all(): Named[] {
    return [...this.shapes].map(([name, shape]) => ({ name: `shape:${name}`, shape: shape as Draft }));
  }

  /** After its definition, its block or its file. */
  nameOf({ origin: { document, pointer } }: SchemaNode): string {
    const file = document.file.replace(/\/schema\.\w+$|\.\w+$/, "").replace(/^.*\//, "");
    const block = /\/schema\.\w+$/.test(document.file) ? this.register.blockOf(document)?.name : undefined;
    return pointer.replace(/\/items$/, "").replace(/^.*\//, "") || block || file;
  }

  /** A reference to the shape that `make` gives. One that is small enough to read in place needs no name. */
  named(key: string, wish: string, make: (name: string) => Draft, isAlwaysNamed = false): Draft {
    const known = this.known.get(key);
    if (known) return this.recursive.add(known) && known;
    let name = titled(wish);
    for (let number = 2; this.shapes.has(name) || this.reserved.includes(name); number++)
      name = `${titled(wish)}${number}`;
    const reference = draft(`${/^[AEIOU]/.test(name) ? "an" : "a"} ${name}`, ["node", `shape:${name}`]);
    this.known.set(key, reference);
    this.shapes.set(name, undefined);
    const made = make(name);
    const isSmall =
      isEmpty(made) ||
      made === NOTHING ||
      (made.entries.length === 1 && made.entries[0]?.[0] !== "property" && JSON.stringify(made.entries).length < 200);
    if (isSmall && !isAlwaysNamed && !this.recursive.has(reference)) {
      this.shapes.delete(name);
      this.known.set(key, made);
      return made;
    }
    this.shapes.set(name, made);
    return Object.assign(reference, { classes: made.classes });
  }
}
