import { once } from "../../cache.js";
import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { previewJson } from "../../json/stringify.js";
import { type Functions, withFunctionsInlined } from "./functions.js";
import { asStandard } from "./lenient.js";
import { forMaskedData, makesMasks, sumsDistinct } from "./masked-query.js";
import { type Needs, needsOf } from "./needs.js";
import { clauseOf, isAggregated, selectOf, wheresOf } from "./outline.js";
import { BINDING, refuseAssignments, refuseForbidden, withBindingPoints } from "./pre-binding.js";
import { isWritable, prefixOf, withFullIris } from "./prefixes.js";
import { type SimpleQuery, simpleQueryOf } from "./simple-query.js";
import {
  compose,
  everyToken,
  iriOf,
  isPrefixedName,
  isWord,
  mentions,
  QueryFault,
  spelt,
  type Token,
  tokensOf,
  variableOf,
  wordAt,
} from "./tokens.js";

export type Form = "SELECT" | "ASK" | "CONSTRUCT" | "UPDATE";

export interface QuerySource {
  text: string;
  /** Where an offset of the text is written. */
  place(offset: number): Place;
  /** In force without a PREFIX line. */
  prefixes?: Record<string, string>;
}

export interface QueryOptions {
  form: Form;
  /** The variables that may be bound beforehand. */
  bound?: string[];
  /** Whether SHACL's restrictions on constraints hold. */
  isConstraint?: boolean;
  /** What `$PATH` stands for. */
  path?: string;
  definitionOf?: Functions["definitionOf"];
  /** The code of its faults. */
  code?: Diagnostic["code"];
}

/** Stands where the bound on the number of rows goes. */
const ROWS = "<row limit>";
/** The engine's parser reads a keyword's length past the word that it refuses. In such gaps, that is still the word. */
const WIDE_GAP = " ".repeat(24);

/** The parser allows no space between these two and their bracket. */
const spaced = (word: string, gap: string): string => (/^(COALESCE|CONCAT)$/i.test(word) ? word : word + gap);

/** A query's text, cut where each run fills something in. */
function piecesOf(words: Token[]): string[] {
  const pieces = [""];
  for (const { text } of words) {
    if (text === BINDING || text === ROWS) pieces.push(text, "");
    else pieces[pieces.length - 1] += spaced(text, " ");
  }
  return pieces;
}

/** What a query's text depends on in the data. See masks.ts. */
export interface Masking {
  hasMasks: boolean;
  /** The masked numbers that have the value of another number, in SPARQL's syntax. */
  equalNumbers(): string[];
}

/** A query or an update, made ready once and run on many graphs. Throws a `BblocksError` for one that is refused. */
export class Query {
  readonly form: Form;
  /** Those of `options.bound` that it uses. */
  readonly bound: string[];
  readonly needs: Needs;
  readonly isAggregated: boolean;
  /** Where our own index can answer it. */
  readonly simple?: SimpleQuery;
  readonly warnings: Diagnostic[] = [];
  /** Whether the engine has accepted it once. */
  hasRun = false;
  private readonly words: Token[];
  /** Names whose prefix only the data can declare. */
  private readonly undeclared: Token[];
  private readonly piecesFor: (data: Masking) => string[];

  constructor(
    readonly source: QuerySource,
    private readonly options: QueryOptions,
  ) {
    this.form = options.form;
    try {
      const written = withFullIris(tokensOf(source.text), source.prefixes);
      this.bound = (options.bound ?? []).filter((name) => mentions(written, name));
      this.refuse(written);
      const tokens = asStandard(this.expanded(written));
      const [select, [where]] = [selectOf(tokens), wheresOf(tokens)];
      this.isAggregated = select !== undefined && isAggregated(select);
      const hasRowForNothing = select && this.isAggregated && clauseOf(select, "GROUP").length === 0;
      this.needs = where && !hasRowForNothing && this.form !== "UPDATE" ? needsOf(where) : [];
      this.simple = this.form === "SELECT" ? simpleQueryOf(tokens, this.bound.length > 0) : undefined;
      const wordsOf = (it: Token[]): Token[] =>
        spelt(this.completed(this.bound.length > 0 ? withBindingPoints(it) : it));
      const masking = (equalNumbers?: string[]): string[] => piecesOf(wordsOf(forMaskedData(tokens, equalNumbers)));
      this.words = wordsOf(this.bound.length > 0 ? structuredClone(tokens) : tokens);
      const [plain, masked] = [piecesOf(this.words), once(masking)];
      const [isAlwaysMasked, isSumming] = [makesMasks(tokens), sumsDistinct(tokens)];
      this.piecesFor = (data) => {
        if (!data.hasMasks && !isAlwaysMasked) return plain;
        return isSumming ? masking(data.equalNumbers()) : masked();
      };
    } catch (thrown) {
      throw thrown instanceof QueryFault ? this.fault(thrown.message, thrown.at, thrown.hint) : thrown;
    }
    this.undeclared = this.words.filter(isPrefixedName);
  }

  private refuse(tokens: Token[]): void {
    const remote = everyToken(tokens).find((token) => isWord(token, "SERVICE", "LOAD"));
    if (remote) throw new QueryFault(`${remote.text.toUpperCase()} would reach the network`, remote.at);
    const keyword = tokens.find((token) => isWord(token, "SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "INSERT", "DELETE"));
    if (keyword && (isWord(keyword, "INSERT", "DELETE") ? "UPDATE" : keyword.text.toUpperCase()) !== this.form) {
      const expected = this.form === "UPDATE" ? "INSERT or DELETE" : this.form;
      throw new QueryFault(`expected ${expected}, found ${keyword.text}`, keyword.at);
    }
    if (this.options.isConstraint) refuseForbidden(tokens);
    refuseAssignments(tokens, this.bound);
  }

  private expanded(tokens: Token[]): Token[] {
    const { path, definitionOf } = this.options;
    for (const token of path ? everyToken(tokens) : []) {
      if (variableOf(token) === "PATH") Object.assign(token, { text: "(", inner: compose(token.at, path ?? "") });
    }
    const onUnknown = ({ text, at }: Token): void => {
      const message = `the function ${text} is unknown, so it gives no value, and a filter that needs one is false`;
      this.warnings.push(warning("shacl-unsupported", message, this.source.place(at)));
    };
    return withFunctionsInlined(tokens, { definitionOf, onUnknown });
  }

  /** With a base for relative IRIs, and the place for a LIMIT. */
  private completed(tokens: Token[]): Token[] {
    const isRelative = (token: Token): boolean => token.text !== BINDING && !(iriOf(token) ?? ":").includes(":");
    const base = everyToken(tokens).some(isRelative) ? compose(0, "BASE <file:///>") : [];
    const isUnlimited = /SELECT|CONSTRUCT/.test(this.form) && !tokens.some((token) => isWord(token, "LIMIT"));
    const data = tokens.findIndex((token) => isWord(token, "VALUES"));
    const limit = isUnlimited ? [{ text: ROWS, at: this.source.text.length }] : [];
    return [...base, ...tokens.toSpliced(data < 0 ? tokens.length : data, 0, ...limit)];
  }

  /** The PREFIX lines that it needs from the data. */
  prologue(ofData: Record<string, string>): string {
    const lines = this.undeclared.map((name) => {
      const prefix = prefixOf(name);
      const iri = Object.hasOwn(ofData, prefix) ? ofData[prefix] : undefined;
      if (iri !== undefined && isWritable(iri)) return `PREFIX ${prefix}: <${iri}> `;
      throw this.fault(
        `the prefix "${prefix}:" is not declared`,
        name.at,
        `start the query with PREFIX ${prefix}: <...>`,
      );
    });
    return lines.join("");
  }

  text(data: Masking, binding: string, mostRows: number): string {
    return this.piecesFor(data)
      .map((it) => (it === BINDING ? binding : it === ROWS ? `LIMIT ${mostRows} ` : it))
      .join("");
  }

  fault(cause: string, at = 0, hint?: string): BblocksError {
    const { code = "invalid-shape" } = this.options;
    return new BblocksError(error(code, `this query cannot be run: ${cause}`, { ...this.source.place(at), hint }));
  }

  /** The fault in a query that the engine's parser refuses, whose own message is a list of character classes. */
  syntaxFault(complaintAbout: (text: string) => string): BblocksError {
    const shown = this.words.filter(({ text }) => text !== BINDING && text !== ROWS);
    // The parser counts lines, and characters in place of UTF-16 units.
    const texts = shown.map(({ text }) => spaced(text.replace(/[\r\n\u{10000}-\u{10ffff}]/gu, "_"), WIDE_GAP));
    const prologue = this.undeclared.map((name) => `PREFIX ${prefixOf(name)}: <urn:x:> `).join("");
    const complaint = complaintAbout(`${prologue}\n${texts.join("")}`);
    let rest = Number(/^error at 2:(\d+)/.exec(complaint)?.[1] ?? 1) - 1;
    const culprit = shown.find((_, index) => {
      rest -= texts[index]?.length ?? 0;
      return rest < 0;
    });
    if (complaint.includes("SELECT * is not")) return this.fault("SELECT * cannot stand with GROUP BY", shown[0]?.at);
    if (!culprit) return this.fault("it ends too early", shown.at(-1)?.at);
    const written = wordAt(this.source.text, culprit.at);
    const cause = complaint.includes("IRI parsing failed") ? "is no valid IRI" : "is not expected here";
    return this.fault(`${previewJson(written, 60)} ${cause}`, culprit.at);
  }
}
