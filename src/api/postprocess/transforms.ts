import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { lineOf } from "../../check/report/report-json.js";
import type { OutputChecker } from "../../check/transforms/check-output.js";
import { type Data, runTransform } from "../../check/transforms/run-transform.js";
import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { asFileName, pipelinePathOf, RELATIVE_BASE, TESTS, urlAt } from "../../emit/published-layout.js";
import { type JsonObject, objectFrom } from "../../json/value.js";
import type { Program } from "../../rdf/transform/program.js";
import type { Block } from "../../register/block.js";
import { type MediaType, mediaTypeOf, type Transform } from "../../register/transforms.js";
import { chosenStemOf, type Run, type Snippet, type SnippetEntry } from "./snippets.js";

const MAX_FAULTS = 5;

/** Runs the transforms of one block on its snippets. As in the pipeline, a failure changes no verdict. */
export class TransformRun {
  /** The outputs, by published path. */
  readonly files = new Map<string, string>();

  constructor(
    private readonly run: Run,
    private readonly block: Block,
    private readonly outputs: OutputChecker,
  ) {}

  private dataAt(path: string, text: string, mimeType: string): Data {
    return { url: pathToFileURL(join(this.run.register.root, path)).href, file: path, text, mimeType };
  }

  private warn(faults: Diagnostic[], code: Diagnostic["code"], lead: string): string {
    const shown = faults.slice(0, MAX_FAULTS);
    const block = this.block.path;
    this.run.diagnostics.push(
      ...shown.map(
        (it): Diagnostic => ({ ...it, code, severity: "warning", message: `${lead}: ${it.message}`, block }),
      ),
    );
    return this.run.register.store.withAddresses(this.run.register.sourcesDir)(faults.map(lineOf).join("\n"));
  }

  private async resultOf(transform: Transform, snippet: Snippet, path: string): Promise<JsonObject> {
    const { id, program, profiles, outputs } = transform;
    const { mimeType } = outputs[0] as MediaType;
    const input = {
      ...this.dataAt(snippet.path, snippet.text, mediaTypeOf(snippet.language).mimeType),
      triples: snippet.triples,
    };
    let text: string;
    try {
      text = await runTransform(program as Program, input, mimeType, this.run.checker.host, this.run.diagnostics);
    } catch (thrown) {
      return {
        success: false,
        stderr: this.warn(diagnosticsOf(thrown), "step-failed", `"${id}" fails on ${snippet.path}`),
      };
    }
    this.files.set(path, text);
    const verdicts: [string, JsonObject][] = [];
    for (const profile of profiles) {
      const faults = (
        await this.outputs.check(this.dataAt(path, text, mimeType), profile, transform, this.block)
      ).filter(isError);
      const errors = this.warn(faults, "transform-invalid", `the output of "${id}" does not pass as ${profile}`);
      verdicts.push([profile, { result: faults.length === 0, ...(errors && { errors }) }]);
    }
    const written = {
      success: true,
      sizeBytes: Buffer.byteLength(text),
      url: urlAt(this.run.base ?? RELATIVE_BASE, path),
    };
    return verdicts.length > 0 ? { ...written, profilesValidation: objectFrom(verdicts) } : written;
  }

  /** Records the results in the snippets. */
  async apply(transform: Transform, entries: SnippetEntry[]): Promise<void> {
    const extension = transform.outputs[0]?.defaultExtension;
    const pathOf = (stem: string): string =>
      pipelinePathOf(
        this.run.register,
        this.block,
        TESTS,
        `transforms/${asFileName([stem, transform.id, extension].filter(Boolean).join("."))}`,
      );
    for (const [entry, { snippets }] of entries.entries()) {
      // The last has the chosen name, as in the pipeline.
      for (const [index, snippet] of [...snippets.entries()].reverse()) {
        if (!transform.inputs.some(({ mimeType }) => mimeType === mediaTypeOf(snippet.language).mimeType)) continue;
        const chosen = chosenStemOf(snippet.example);
        const path =
          chosen && !this.files.has(pathOf(chosen)) ? pathOf(chosen) : pathOf(`example_${entry + 1}_${index + 1}`);
        snippet.transformResults = {
          ...snippet.transformResults,
          [transform.id]: await this.resultOf(transform, snippet, path),
        };
      }
    }
  }
}
