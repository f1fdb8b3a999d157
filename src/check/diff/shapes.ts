import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import { parseTurtle } from "../../rdf/parse-turtle.js";
import type { RdfInput } from "../../rdf/shacl/check-document.js";
import { LOCAL_BASE, type ShapeFile, shapesOf } from "../../register/shapes.js";
import { SHAPES } from "../../register/wanted.js";
import { parseDocument } from "../../source/parse.js";
import type { OldExample } from "./old-examples.js";
import type { DiffChange, DiffLine, FailingExample } from "./result.js";
import { lineOn, type Side } from "./side.js";
import type { BlockOn } from "./terms.js";

/** A file of shapes by its lines that say something. */
interface ShapesText {
  file: string;
  lines: { text: string; line: number }[];
  gist: string;
}

const endingOf = ({ file }: ShapesText): string => file.split("/").slice(-2).join("/");

function firstDifference(mine: ShapesText, theirs: ShapesText | undefined): DiffLine {
  const differs = mine.lines.find(({ text }, index) => text !== theirs?.lines[index]?.text);
  return { file: mine.file, line: (differs ?? mine.lines.at(-1))?.line };
}

async function inputOf({ example, label, document, text }: OldExample): Promise<RdfInput> {
  const { prefixes, baseUri: base = LOCAL_BASE } = example;
  if (document) return { document, prefixes, base };
  return { turtle: await parseTurtle({ file: label, text }, { baseIri: base, prefixes }) };
}

/** Finds the shapes that have changed, and tries them on records. That proves nothing of other records. */
export class ShapesComparer {
  private readonly texts = new Map<Side, Map<string, Promise<ShapesText>>>();
  private readonly checkers = new Map<Side, ShaclChecker>();

  private async readText(side: Side, { location }: ShapeFile): Promise<ShapesText> {
    const { store } = side.register;
    const { file, text } = await store.loadText(location, { wanted: SHAPES }).catch((thrown) => ({
      file: diagnosticsOf(thrown)[0]?.file ?? location,
      text: "",
    }));
    const lines = text
      .split(/\r\n?|\n/)
      .map((it, index) => ({ text: it.trim(), line: index + 1 }))
      .filter((it) => it.text !== "" && !it.text.startsWith("#"));
    return { file: lineOn(side, { file }).file, lines, gist: lines.map((it) => it.text).join("\n") };
  }

  private async textsOf([side, block]: BlockOn): Promise<ShapesText[]> {
    const known = this.texts.get(side) ?? new Map<string, Promise<ShapesText>>();
    this.texts.set(side, known);
    const { shapes, closures } = await shapesOf(side.register, block);
    const files = [...shapes, ...closures];
    for (const file of files) if (!known.has(file.location)) known.set(file.location, this.readText(side, file));
    return Promise.all(files.map(({ location }) => known.get(location) as Promise<ShapesText>));
  }

  async changes(before: BlockOn, after: BlockOn): Promise<DiffChange[]> {
    const [old, now] = [await this.textsOf(before), await this.textsOf(after)];
    const only = (some: ShapesText[], others: ShapesText[]): ShapesText[] =>
      some.filter(({ gist }) => !others.some((it) => it.gist === gist));
    const gone = new Set(only(old, now));
    const changes = only(now, old).map((file): DiffChange => {
      const was =
        [...gone].find((it) => it.file === file.file) ?? [...gone].find((it) => endingOf(it) === endingOf(file));
      if (!was) return { kind: "shapes", message: "these shapes now apply", new: firstDifference(file, was) };
      gone.delete(was);
      return {
        kind: "shapes",
        message: "the shapes have changed",
        old: firstDifference(was, file),
        new: firstDifference(file, was),
      };
    });
    for (const { file } of gone)
      changes.push({ kind: "shapes", message: "these shapes no longer apply", old: { file } });
    return changes;
  }

  /** Gives a record's first violation, or why it cannot be checked. */
  private async validatorOf([side, block]: BlockOn): Promise<(input: RdfInput) => Promise<Diagnostic | undefined>> {
    const checker =
      this.checkers.get(side) ??
      new (await import("../../model/shacl/shacl-checker.js")).ShaclChecker(side.register, true);
    this.checkers.set(side, checker);
    const rules = await checker.rulesOf(block);
    return async (input) => {
      const { reports, notes } =
        rules.files.length > 0 ? await checker.check(input, rules) : { reports: [], notes: [] };
      return [...rules.diagnostics, ...notes, ...reports.flatMap(({ diagnostics }) => diagnostics)].find(isError);
    };
  }

  /** The records that passed the old shapes and do not pass the new ones. */
  async failing(
    before: BlockOn,
    after: BlockOn,
    examples: OldExample[],
    witness: Json | undefined,
  ): Promise<FailingExample[]> {
    const inputs = new Map<string, RdfInput>();
    for (const example of examples) {
      const input = await inputOf(example).catch((thrown) => void diagnosticsOf(thrown));
      if (input) inputs.set(example.label, input);
    }
    // A made-up record may have a made-up address as its context, which must not be fetched.
    const text = witness === undefined ? undefined : stringifyJson(witness);
    if (text && !/"@context": (\[\s*)?"/.test(text)) {
      const document = parseDocument({ url: "urn:bblocks:witness.json", file: "witness", text });
      inputs.set("the witness", { document, prefixes: examples[0]?.example.prefixes, base: LOCAL_BASE });
    }
    if (inputs.size === 0) return [];
    const validateNow = await this.validatorOf(after);
    let validateOld: typeof validateNow | undefined;
    const failing: FailingExample[] = [];
    for (const [example, input] of inputs) {
      const fault = await validateNow(input);
      if (!fault) continue;
      validateOld ??= await this.validatorOf(before);
      if (!(await validateOld(input))) failing.push({ example, message: `SHACL: ${fault.message}` });
    }
    return failing;
  }
}
