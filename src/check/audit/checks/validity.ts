import { isError } from "../../../diagnostics/diagnostic.js";
import { describePlace } from "../../../diagnostics/place.js";
import { type Finding, finding } from "../rules.js";
import type { Subject } from "../subject.js";
import { isOpenApiPiece } from "./keywords.js";

/** What reading and linking found. A keyword that `build` lets pass with a warning is an error here. */
export function* checkLink(subject: Subject): Iterable<Finding> {
  const { block, link, register, schemaDocuments } = subject;
  const isOwnSchema = ({ file }: Finding): boolean => schemaDocuments.some((document) => document.file === file);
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
