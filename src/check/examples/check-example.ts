import type { Literal, Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf, error, info, isError, warning } from "../../diagnostics/diagnostic.js";
import type { SchemaChecker } from "../../instance/schema-checker.js";
import { previewJson } from "../../json/stringify.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { BlockRules, ShaclCounts, ShaclReport } from "../../rdf/shacl/check-document.js";
import { type Example, type ExampleContent, placeOfExample, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { shapesOf } from "../../register/shapes.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { graphOfExample } from "./example-graph.js";
import { turtleOfExample } from "./example-turtle.js";
import { linkSchemaRef } from "./schema-ref.js";

export interface CheckedExample {
  example: Example;
  passed: boolean;
  /** Null where no schema was applied: for Turtle, for a block without one, and where something cannot be read. */
  schemaValid: boolean | null;
  /** Null where the shapes were not applied. */
  shacl: ShaclCounts | null;
  /** Those of a test that has to fail include the errors that it was written to cause. */
  diagnostics: Diagnostic[];
  /** The SHACL results among `diagnostics`, by shapes file. */
  shaclReports: ShaclReport[];
}

export interface Setting {
  register: Register;
  /** Of the example's block. */
  link: LinkResult;
  schemas: SchemaChecker;
  shacl: { checker: ShaclChecker; rules: BlockRules } | undefined;
  strict: boolean;
}

/** The OGC pipeline's registers have tests that fail for no other reason than these. */
async function faultOfTriples(quads: Quad[]): Promise<string | undefined> {
  if (quads.length === 0) return "it gives no triples";
  const { isWellFormed } = await import("../../rdf/xsd/lexical.js");
  const bad = quads
    .map(({ object }) => object)
    .find((it): it is Literal => it.termType === "Literal" && !isWellFormed(it));
  return bad && `${previewJson(bad.value, 60)} is no valid ${bad.datatype.value.replace(/.*#/, "")}`;
}

/** One example on its way through the steps. */
class Check implements CheckedExample {
  passed = false;
  schemaValid: boolean | null = null;
  shacl: ShaclCounts | null = null;
  diagnostics: Diagnostic[] = [];
  shaclReports: ShaclReport[] = [];
  /** What is wrong with the RDF of a test that has to fail, whatever the shapes say. */
  private rdfFault?: string;

  constructor(
    readonly example: Example,
    private readonly setting: Setting,
  ) {}

  private note(severity: typeof error, code: "not-checked" | "expected-failure", message: string): void {
    this.diagnostics.push(severity(code, message, placeOfExample(this.setting.register, this.example)));
  }

  async run(): Promise<void> {
    const { example, setting } = this;
    if (!example.format) {
      this.note(
        warning,
        "not-checked",
        `not checked: only JSON, JSON-LD, YAML and Turtle are, not "${example.language}"`,
      );
      this.passed = true;
      return;
    }
    const content = await readExample(setting.register, example);
    this.diagnostics.push(...content.diagnostics);
    if (content.diagnostics.some(isError)) return;
    if (example.format === "turtle") await turtleOfExample(setting.register, example);
    await this.applySchema(content);
    await this.applyShapes();
    await this.validate(content);
  }

  private async applySchema({ document }: ExampleContent): Promise<void> {
    if (!document) return;
    const { example, setting } = this;
    const hasOwn = example.schemaRef !== undefined;
    const { schema, diagnostics } = hasOwn ? await linkSchemaRef(setting.register, example) : setting.link;
    // A broken bblock.json fails the block, and leaves its schema usable.
    const isOfMetadata = (fault: Diagnostic): boolean => example.block.faults.some(({ file }) => file === fault.file);
    if (diagnostics.some((fault) => isError(fault) && !isOfMetadata(fault))) {
      if (hasOwn) this.diagnostics.push(...diagnostics.filter(isError));
      this.note(error, "not-checked", "not checked against its schema, which cannot be read or resolved");
    } else if (schema) {
      const faults = setting.schemas.check(schema.root, document);
      this.diagnostics.push(...faults);
      this.schemaValid = faults.length === 0;
    }
  }

  private async applyShapes(): Promise<void> {
    if (!this.setting.shacl) return;
    const { checker, rules } = this.setting.shacl;
    const { closures, block } = this.example;
    const hasShapes = rules.files.length > 0;
    if (rules.diagnostics.some(isError)) {
      this.note(error, "not-checked", "not fully checked: some of its shapes, contexts or steps cannot be read");
    }
    if (!hasShapes) this.shacl = { violations: 0, warnings: 0, infos: 0 };
    const { graph, isLinkedData, notes } = await graphOfExample(this.setting.register, this.example, checker);
    if (!hasShapes && !isLinkedData) return;

    if (graph && isLinkedData && this.example.requireFail) this.rdfFault = await faultOfTriples(graph.quads);

    const owner = { id: block.identifier, block };
    const own = await checker.readAll(
      closures.map((file) => ({ ...file, owner })),
      this.diagnostics,
    );
    const closure = [...rules.closure, ...own.flatMap(({ quads }) => quads)];
    const outcome = graph && hasShapes ? await checker.checkGraph(graph, { ...rules, closure }) : undefined;
    if (outcome) [this.shacl, this.shaclReports] = [outcome.counts, outcome.reports];
    // What only keeps shapes from being applied fails nothing where there are none, or the schema has said it already.
    const isHarmless = ({ code }: Diagnostic): boolean =>
      (!hasShapes && code !== "step-failed") ||
      (this.schemaValid === false && (code === "invalid-jsonld" || code === "step-failed"));
    const eased = [...notes, ...(outcome?.notes ?? [])].map(
      (note): Diagnostic => (isError(note) && isHarmless(note) ? { ...note, severity: "warning" } : note),
    );
    const results = this.shaclReports.flatMap(({ diagnostics }) => diagnostics);
    this.diagnostics.push(...eased, ...results.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }

  private async validate({ document }: ExampleContent): Promise<void> {
    const { example, setting, shacl } = this;
    const fails =
      this.schemaValid === false || (shacl !== null && shacl.violations + (setting.strict ? shacl.warnings : 0) > 0);
    const isVerdict = ({ code }: Diagnostic): boolean => code === "schema-violation" || code === "shacl-result";
    const isComplete = !this.diagnostics.some((it) => isError(it) && !isVerdict(it));
    this.passed = isComplete && fails === example.requireFail;
    if (!isComplete || fails || (!example.requireFail && this.schemaValid !== null)) return;

    const hasShapes = (await shapesOf(setting.register, example.block)).shapes.length > 0;
    if (hasShapes && !setting.shacl) {
      // Only the shapes could tell.
      this.passed = true;
      this.note(
        info,
        "not-checked",
        example.requireFail
          ? "not decided: it has to fail, and only SHACL could fail it"
          : "only its syntax is checked without SHACL",
      );
    } else if (example.requireFail) {
      const passes = [this.schemaValid && "the schema", hasShapes && "the shapes"].filter(Boolean).join(" and ");
      const rest = passes ? `it passes ${passes}` : "no schema or shape applies to it";
      this.passed = this.rdfFault !== undefined;
      if (this.passed) this.note(warning, "expected-failure", `this test fails only because ${this.rdfFault}: ${rest}`);
      else this.note(error, "expected-failure", `this test has to fail, but ${rest}`);
    } else if (!hasShapes) {
      this.note(
        info,
        "not-checked",
        `only its syntax is checked: the block has no ${document ? "schema and no " : ""}shapes`,
      );
    }
  }
}

/** JSON Schema, then JSON-LD to RDF, then SHACL. Never throws for a fault in the input. */
export async function checkExample(example: Example, setting: Setting): Promise<CheckedExample> {
  const check = new Check(example, setting);
  await check.run().catch((thrown) => check.diagnostics.push(...diagnosticsOf(thrown)));
  const { passed, schemaValid, shacl, shaclReports } = check;
  const diagnostics = check.diagnostics.map((it) => ({ ...it, block: example.block.path }));
  return { example, passed, schemaValid, shacl, diagnostics, shaclReports };
}
