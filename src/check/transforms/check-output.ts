import { join } from "node:path";
import { BblocksError, type Diagnostic, diagnosticsOf, error, isError } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { member } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { BlockRules } from "../../rdf/shacl/check-document.js";
import { type Block, blockIdentified } from "../../register/block.js";
import { contextOfSchema } from "../../register/context.js";
import { schemaUrlsOf } from "../../register/imports.js";
import type { Register } from "../../register/register.js";
import { standInFor } from "../../register/schema-loader.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import { JSON_LD, RDF_XML, type Transform, TURTLE } from "../../register/transforms.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { loadPackage } from "../../source/load-package.js";
import { type Data, jsonOf, triplesOf } from "./run-transform.js";

/** Checks the outputs of transforms against their `profiles`, as a profile's own examples are checked. */
export class OutputChecker {
  private readonly schemas = new SchemaChecker(loadPackage, {});

  constructor(
    private readonly register: Register,
    private readonly checker: ShaclChecker,
    private readonly appliesShapes: boolean,
  ) {}

  /** A block of another register is read through a made-up block that only depends on it. */
  private async imported(
    identifier: string,
    { document, pointer }: Transform,
    user: Block,
  ): Promise<[LinkResult, BlockRules]> {
    const { register } = this;
    const at = `${pointer}/outputs/profiles`;
    const found = await register.imports.find(identifier);
    if (!found) {
      const message = `no block of this register or its imports is "${identifier}"`;
      throw new BblocksError(error("ref-unresolved", message, document.place(at)));
    }
    const standIn = standInFor(document, at, `${document.url}?${identifier}`, `bblocks://${identifier}`);
    const link =
      schemaUrlsOf(found).length > 0 ? await register.linkFile(standIn) : { references: [], diagnostics: [] };
    const { identifier: own, name, path, dir } = user;
    const empty = { files: [], isProfile: false, resources: [], faults: [], warnings: [] };
    const rules = await this.checker.rulesOf({
      ...empty,
      identifier: own,
      name,
      path,
      dir: join(dir, "transforms.yaml"),
      metadata: { dependsOn: [identifier] },
    });
    const { context, diagnostics = [] } = link.schema ? await contextOfSchema(register, link.schema) : {};
    return [
      link,
      { ...rules, contexts: context ? [context] : [], diagnostics: [...rules.diagnostics, ...diagnostics] },
    ];
  }

  private async faultsOf(output: Data, [link, rules]: [LinkResult, BlockRules]): Promise<Diagnostic[]> {
    const broken = [...link.diagnostics, ...(this.appliesShapes ? rules.diagnostics : [])].filter(isError);
    if (broken.length > 0) return broken;
    const isGraph = output.mimeType === TURTLE || output.mimeType === RDF_XML;
    if (!isGraph && !/json$|yaml$/.test(output.mimeType))
      return [
        error("not-checked", `only JSON, YAML and RDF can be checked, not ${output.mimeType}`, { file: output.file }),
      ];
    const document = isGraph ? undefined : jsonOf(output);
    const faults = document && link.schema ? this.schemas.check(link.schema.root, document) : [];
    if (!this.appliesShapes || rules.files.length === 0) return faults;
    const standsAlone = output.mimeType === JSON_LD && member(document?.value, "@context") !== undefined;
    const triples = document ? undefined : await triplesOf(output, this.checker.host, faults);
    const place = (): Place => ({ file: output.file });
    const turtle = triples && { file: output.file, place, placeIn: place, ...triples };
    const { notes, reports } = await this.checker.check(
      turtle ? { turtle } : { document: jsonOf(output), base: LOCAL_BASE, standsAlone },
      rules,
    );
    return [...faults, ...notes, ...reports.flatMap(({ diagnostics }) => diagnostics)];
  }

  /** What is wrong with an output, or keeps it from being checked. Never throws for a fault in the input. */
  async check(output: Data, identifier: string, transform: Transform, user: Block): Promise<Diagnostic[]> {
    const { register, checker } = this;
    const block = blockIdentified(register.blocks, identifier);
    try {
      return await this.faultsOf(
        output,
        block
          ? [await register.link(block), await checker.rulesOf(block)]
          : await this.imported(identifier, transform, user),
      );
    } catch (thrown) {
      return diagnosticsOf(thrown);
    }
  }
}
