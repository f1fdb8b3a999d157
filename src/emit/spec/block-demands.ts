import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { ownShapesOf, readShapes } from "../../register/shapes.js";
import type { SchemaNode } from "../../schema/node.js";
import { isUrl } from "../../source/store.js";
import { code, series } from "./asciidoc-text.js";
import type { Demand } from "./operation-statements.js";
import { type ClauseOf, SchemaStatements } from "./schema-statements.js";
import { shapeStatements } from "./shape-statements.js";

/** A file as a reader of the standard can find it: by its address if the register has one, or else by its path. */
function addressOf({ store, settings }: Register, location: string): string {
  return code(isUrl(location) ? location : (settings.baseUrl ?? "") + store.nameOf(location));
}

export function schemaDemand(register: Register, block: Block, root: SchemaNode, clauseOf: ClauseOf): Demand {
  const location = block.schemaPath ?? block.schemaUrl;
  const schema = `the JSON Schema ${location ? addressOf(register, location) : `of ${code(block.identifier)}`}`;
  const parts = new SchemaStatements(clauseOf).of(root);
  return {
    name: "schema",
    title: "schema",
    statement: `An instance SHALL validate against ${schema}.`,
    parts,
    guidance: parts.length > 0 ? "The parts restate the main rules of the schema, which is complete." : undefined,
    purpose: "Verify that the instance has the members and values that the schema demands.",
    steps: [
      "Parse the instance as JSON.",
      `Validate it against ${schema}, following every reference and not asserting formats.`,
      "Verify that the validator reports no error.",
    ],
  };
}

/** The requirement of a block's own shapes, and a recommendation if any of them only warns. */
export async function shapeDemands(
  register: Register,
  block: Block,
  diagnostics: Diagnostic[],
): Promise<{ required?: Demand; advised?: Pick<Demand, "statement" | "parts"> }> {
  const files = ownShapesOf(register, block);
  if (files.length === 0) return {};
  const read = await Promise.all(files.map((file) => readShapes(register, file)));
  diagnostics.push(...read.flatMap((it) => it.diagnostics));
  const turtles = read.flatMap(({ turtle }) => turtle ?? []);
  const shapes = `the SHACL shapes in ${series(
    files.map(({ location }) => addressOf(register, location)),
    "and",
  )}`;
  const outcome = (severity: string): string =>
    `no result of severity ${code(severity)} when it is validated against ${shapes}`;
  const advice = turtles.flatMap((turtle) => shapeStatements(turtle, "Warning"));
  const required: Demand = {
    name: "shapes",
    title: "shapes",
    statement: `The RDF graph of an instance SHALL give ${outcome("sh:Violation")}.`,
    parts: turtles.flatMap((turtle) => shapeStatements(turtle, "Violation")),
    purpose: "Verify that the instance, read as RDF, meets the shapes.",
    steps: [
      "Turn the instance into an RDF graph with the JSON-LD context of the building block.",
      `Validate the graph against ${shapes}.`,
      `Verify that the report has no result of severity ${code("sh:Violation")}.`,
    ],
  };
  const statement = `The RDF graph of an instance SHOULD give ${outcome("sh:Warning")}.`;
  return { required, advised: advice.length > 0 ? { statement, parts: advice } : undefined };
}
