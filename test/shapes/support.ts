import { DataFactory, Parser, Store } from "n3";
import SecondEngine from "rdf-validate-shacl";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { ShaclChecker } from "../../src/model/shacl/shacl-checker.js";
import { parseTurtle } from "../../src/rdf/parse-turtle.js";
import { ShapesFile } from "../../src/rdf/shacl/shapes-file.js";
import { examplesOf } from "../../src/register/examples/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { LOCAL_BASE } from "../../src/register/shapes.js";
import { loadPackage } from "../../src/source/load-package.js";
import { documentOf } from "../support/checks.js";

/** With SHAPES_ALL=1, a sweep takes every case and not just each nth. */
export const everyNth = (step, cases) => cases.filter((_, at) => process.env.SHAPES_ALL || at % step === 0);

export const findingsOf = ({ blocks }, code) =>
  blocks.flatMap(({ diagnostics }) => diagnostics).filter((it) => code === undefined || it.code === code);

/** A check that was cut short must not count as a pass. */
async function complete(checking) {
  const outcome = await checking;
  const fault = outcome.notes.find(({ severity }) => severity === "error");
  if (fault) throw new Error(fault.message);
  return outcome;
}

/** Gives a function from a block's name to the judges of its records: those of `validate --shacl`, and a second engine. */
export function judgesIn(options) {
  const register = openRegister(options);
  const [shacl, schemas] = [new ShaclChecker(register, false), new SchemaChecker(loadPackage, {})];
  return async (name) => {
    const block = register.find(name);
    const [{ schema }, rules] = [await register.link(block), await shacl.rulesOf(block)];
    const { prefixes } = examplesOf(register, block);
    const inputOf = (record) => ({
      document: documentOf(record),
      prefixes,
      base: `${LOCAL_BASE}record`,
      isRecord: true,
    });
    return {
      accepts: (record) => schemas.check(schema.root, documentOf(record)).length === 0,
      /** Undefined for a record that is no JSON-LD. */
      graphOf: (record) => shacl.graphOf(inputOf(record), rules, []).catch(() => undefined),
      byOwnShapes: (graph) => complete(shacl.checkGraph(graph, rules)),
      async byShapes(text) {
        const file = new ShapesFile(await parseTurtle({ file: "shapes.ttl", text }, { baseIri: LOCAL_BASE }));
        const check = (graph) => complete(shacl.checkGraph(graph, { files: [file], closure: rules.closure }));
        return Object.assign(check, { diagnostics: file.diagnostics });
      },
    };
  };
}

/** Whether rdf-validate-shacl, which knows SHACL Core only, lets a graph pass. */
export function secondEngine(turtle) {
  const shapes = new Store(new Parser().parse(turtle));
  return async ({ quads }) => {
    const data = new Store(quads.map((it) => DataFactory.quad(it.subject, it.predicate, it.object)));
    return (await new SecondEngine(shapes).validate(data)).conforms;
  };
}
