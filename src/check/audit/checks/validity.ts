import { isError } from "../../../diagnostics/diagnostic.js";
import { describePlace } from "../../../diagnostics/place.js";
import { SchemaChecker } from "../../../instance/schema-checker.js";
import { loadPackage } from "../../../source/load-package.js";
import { checkExample } from "../../examples/check-example.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";
import { isOpenApiPiece } from "./keywords.js";

/** What reading and linking found. A keyword that `build` lets pass with a warning is an error here. */
export function* checkLink(subject: Subject): Iterable<AuditFinding> {
  const { block, link, register, schemaDocuments } = subject;
  const isOwnSchema = ({ file }: AuditFinding): boolean => schemaDocuments.some((document) => document.file === file);
  for (const fault of link.diagnostics) {
    if (fault.code !== "invalid-schema" || isError(fault)) yield fault;
    else if (isOwnSchema(fault) && !isOpenApiPiece(subject)) yield { ...fault, severity: "error" };
  }
  const errors = link.diagnostics.filter(isError);
  const [first] = errors;
  if (first?.file === undefined || errors.some((fault) => fault.block === block.path)) return;
  const cause = `its schema reaches the fault at ${describePlace({ file: first.file, line: first.line })}`;
  yield finding("checks-skipped", `${cause}, so its examples and generated files are not checked`, {
    file: register.store.nameOf(block.schemaPath ?? block.dir),
  });
}

/** The examples against the sources. Shapes and tests are left to `bblocks examples`, which takes longer. */
export async function checkValidity({ register, link, listing }: Subject): Promise<AuditFinding[]> {
  // Compiling a schema pays only over many documents.
  const setting = {
    register,
    link,
    schemas: new SchemaChecker(loadPackage, { compile: false }),
    shacl: undefined,
    strict: false,
  };
  const found: AuditFinding[][] = [];
  for (const example of listing.examples.filter(({ kind, requireFail }) => kind === "example" && !requireFail)) {
    const { diagnostics } = await checkExample(example, setting);
    // A missing file and a schema that cannot be linked have rules of their own.
    found.push(
      diagnostics.filter(({ code }) => code !== "not-checked" && !(code === "file-missing" && example.listed)),
    );
  }
  return [...found.flat(), ...setting.schemas.warnings];
}
