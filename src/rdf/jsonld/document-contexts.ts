import { cached, memoized } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import type { ActiveContext, Family, TermDefinition } from "./active-context.js";
import { type ContextFile, type ContextFlaw, describeFlaw } from "./context-flaws.js";
import { ContextSyntax } from "./context-syntax.js";
import { addressesIn, flawsOf } from "./contexts.js";
import type { Scopes } from "./read-object.js";
import { type Path, pointerOf } from "./trace.js";

/** Stops a walk, which starts again once the context is there. */
export class NotLoaded extends Error {
  constructor(readonly url: string) {
    super(url);
  }
}

/** A `@context` of a document. The records of a harvest repeat it, so it is read once. */
interface Embedded {
  file: ContextFile;
  parts: Json[];
  flaws: ContextFlaw[];
  addresses: string[];
}

const embeddedIn = memoized((_: Family) => new Map<string, Embedded>());

function readEmbedded(local: Json, url: string): Embedded {
  const [syntax, file] = [new ContextSyntax(), { url }];
  const parts = syntax.parts(local, { file, pointer: "" });
  return { file, parts, flaws: syntax.flaws, addresses: addressesIn(parts) };
}

/** Applies the contexts that one document names, and gathers their flaws. */
export class DocumentContexts implements Scopes {
  readonly loaded = new Map<string, Json[]>();
  /** Where the last `@context` stands. */
  path: Path;
  top?: ActiveContext;
  /** Each with the last `@context` before it showed, which is its place if it has no other. */
  private readonly flaws = new Map<ContextFlaw, Path>();
  private readonly starts = new Map<ContextFile, Path>();

  constructor(private readonly document: ParsedDocument) {}

  readonly remote = (url: string): Json[] => {
    const context = this.loaded.get(url);
    if (!context) throw new NotLoaded(url);
    return context;
  };

  embedded(outer: ActiveContext, local: Json, path: Path): ActiveContext {
    this.path = path;
    const embedded = this.read(local, outer.family);
    // Whether a file may be read depends on the document that names it, so that is asked even if it is prepared.
    for (const url of embedded.addresses) if (url.startsWith("file:")) this.remote(url);
    const context = outer.derive(embedded, embedded.parts, "embedded", this.remote);
    if (!this.starts.has(embedded.file)) this.starts.set(embedded.file, path);
    for (const flaw of embedded.flaws) this.note(flaw);
    for (const flaw of flawsOf(context)) this.note(flaw);
    if (!path?.parent) this.top = context;
    return context;
  }

  private note(flaw: ContextFlaw): void {
    if (!this.flaws.has(flaw)) this.flaws.set(flaw, this.path);
  }

  private read(local: Json, family: Family): Embedded {
    const { url } = this.document;
    const kept = (key: string, make: () => Embedded): Embedded =>
      cached(embeddedIn(family), key, () => {
        family.size += key.length / 100;
        return make();
      });
    const text = JSON.stringify(local);
    const first = kept(text, () => readEmbedded(local, url));
    if (first.addresses.length === 0 || first.file.url === url) return first;
    // A relative address may mean another file in this document.
    const own = readEmbedded(local, url);
    return kept(`${text} ${own.addresses.join(" ")}`, () => own);
  }

  scoped(outer: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext {
    if (term?.scoped === undefined) return outer;
    const context = outer.derive(term, term.scoped, use, this.remote);
    // The flaws of an assembled context are told where its block is read.
    for (const flaw of context.flaws) if (flaw.home || flaw.isOfProtection) this.note(flaw);
    return context;
  }

  /**
   * A warning for each flaw, at its line.
   * @param told what has been said of other files, which is not said again for each document that names them
   */
  warnings({ prefixFlaws }: Family, told: Set<string>): Diagnostic[] {
    const warnings = new Map<string, Diagnostic>();
    for (const flaw of prefixFlaws) if (flaw.home) this.note(flaw);
    for (const [flaw, path] of this.flaws) {
      const { home, message } = flaw;
      if (home?.file.place) {
        const key = [home.file.url, home.pointer, message].join(" ");
        if (!told.has(key)) warnings.set(key, describeFlaw(flaw));
        told.add(key);
      } else {
        const pointer =
          home && this.starts.has(home.file) ? pointerOf(this.starts.get(home.file)) + home.pointer : pointerOf(path);
        warnings.set(`${pointer} ${message}`, describeFlaw(flaw, { ...this.document.place(pointer), pointer }));
      }
    }
    return [...warnings.values()];
  }
}
