import { cached } from "../../cache.js";
import { parseTurtle, type TurtleDocument } from "../../rdf/parse-turtle.js";
import { type Example, placeOfExample, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";

async function parse(register: Register, example: Example): Promise<TurtleDocument> {
  const { text = "", locate } = await readExample(register, example);
  const { file } = placeOfExample(register, example);
  return parseTurtle({ file, text }, { baseIri: example.baseUri ?? LOCAL_BASE, prefixes: example.prefixes, locate });
}

const known = new WeakMap<Example, Promise<TurtleDocument>>();

/** Parses an example in Turtle, once a run. Throws a `BblocksError` with the line of a syntax fault. */
export function turtleOfExample(register: Register, example: Example): Promise<TurtleDocument> {
  return cached(known, example, () => parse(register, example));
}
