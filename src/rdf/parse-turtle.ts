import type { NamedNode, Quad, Term } from "@rdfjs/types";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import type { Place, TextDocument } from "../diagnostics/place.js";

export interface TurtleDocument {
  file: string;
  quads: Quad[];
  prefixes: Record<string, string>;
  /** Where a triple's predicate is written. */
  place(quad: Quad): Place;
  /** Where one of its IRIs or literals is written. */
  placeOf?(term: Term): Place | undefined;
  /** Where an offset into one of its literals is written. */
  placeIn(literal: Term, offset: number): Place;
}

export interface TurtleOptions {
  baseIri?: string;
  /** Also read TriG and N-Quads, whose triples may stand in named graphs. */
  hasGraphs?: boolean;
  /** Is told how many triples have been read, and may stop the reading with a `BblocksError`. */
  onCount?(triples: number): void;
  /** In force without being declared. */
  prefixes?: Record<string, string>;
  /** For text that stands inside another file: turns its places into those of that file. */
  locate?(place: Place): Place;
}

interface Position {
  line: number;
  start?: number;
  type?: string;
}

/** Follows a quoted text from its opening quote, over escapes and line ends, to an offset of its value. */
function advance(text: string, { line, start = 0 }: Position, offset: number): Position {
  const rest = text
    .split(/(?<=\n|\r(?!\n))/)
    .slice(line - 2)
    .join("")
    .slice(start);
  let index = /^("""|''')/.test(rest) ? 3 : 1;
  for (let read = 0; read < offset && index < rest.length; read++) {
    index += rest[index] === "\\" ? ({ u: 6, U: 10 }[rest[index + 1] as string] ?? 2) : 1;
  }
  const lines = rest.slice(0, index).split(/\r\n?|\n/);
  return { line: line + lines.length - 1, start: lines.length > 1 ? lines.at(-1)?.length : start + index };
}

const PREFIX_NAME = /^(\p{L}([\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?)?$/u;

/** Parses Turtle with n3, which loads on first use. Throws a `BblocksError` with the line of a syntax fault. */
export async function parseTurtle(
  { file, text }: Pick<TextDocument, "file" | "text">,
  { baseIri, hasGraphs, onCount, prefixes: given = {}, locate = (place) => place }: TurtleOptions = {},
): Promise<TurtleDocument> {
  const { DataFactory, Parser } = await import("n3");
  // The declarations go on a line before the first.
  const declarations = Object.entries(given)
    .filter(([name, iri]) => PREFIX_NAME.test(name) && !/[\s<>"{}|^`\\]/.test(iri))
    .map(([name, iri]) => `@prefix ${name}: <${iri}> .`);
  let lines: string[] | undefined;
  const placeAt = ({ line, start = 0 }: Position): Place => {
    lines ??= text.split(/\r\n?|\n/);
    const number = Math.min(Math.max(line - 1, 1), lines.length);
    const excerpt = lines[number - 1] ?? "";
    return locate({ file, line: number, column: Math.min(Math.max(start, 0), excerpt.length) + 1, excerpt });
  };

  let current: Position = { line: 1 };
  let [quoted, count] = [current, 0];
  const positions = new Map<object, Position>();
  const noted = <T extends object>(made: T, position = current): T => {
    positions.set(made, position);
    return made;
  };
  const factory = {
    ...DataFactory,
    namedNode: (iri: string): NamedNode =>
      current.line > 1 ? noted(DataFactory.namedNode(iri)) : DataFactory.namedNode(iri),
    literal: (...parts: Parameters<typeof DataFactory.literal>) => noted(DataFactory.literal(...parts), quoted),
    quad(...terms: [Quad["subject"], Quad["predicate"], Quad["object"]]) {
      onCount?.(++count);
      return noted(DataFactory.quad(...terms), positions.get(terms[1]));
    },
  };
  const prefixes: Record<string, string> = Object.create(null);
  const observers = {
    onToken(token: Position): void {
      current = token;
      if (token.type === "literal") quoted = token;
    },
    onPrefix(name: string, iri: NamedNode): void {
      prefixes[name] = iri.value;
    },
  };
  try {
    const parser = new Parser({
      format: hasGraphs ? undefined : "text/turtle",
      baseIRI: baseIri,
      factory: factory as never,
    });
    const quads = parser.parse(`${declarations.join(" ")}\n${text}`, observers as never) as unknown as Quad[];
    return {
      file,
      quads,
      prefixes,
      place: (quad) => placeAt(positions.get(quad) ?? { line: 1 }),
      placeOf: (term) => (positions.has(term) ? placeAt(positions.get(term) as Position) : undefined),
      placeIn: (literal, offset) => placeAt(advance(text, positions.get(literal) ?? { line: 2 }, offset)),
    };
  } catch (thrown) {
    if (thrown instanceof BblocksError) throw thrown;
    const { message, context } = thrown as Error & { context?: { line?: number; token?: Position } };
    const place = placeAt(context?.token ?? { line: context?.line ?? current.line });
    const cause = message.replace(/ on line \d+\.$/, "").replace(/^./, (letter) => letter.toLowerCase());
    throw new BblocksError(
      error("syntax", `not valid ${hasGraphs ? "Turtle, TriG or N-Quads" : "Turtle"}: ${cause}`, place),
    );
  }
}
