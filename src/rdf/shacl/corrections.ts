import type { Term } from "@rdfjs/types";
import { lengthOf } from "../../instance/assertions.js";
import { compilePattern } from "../../schema/pattern.js";
import { type Graph, keyOf, RDF, SH } from "../graph.js";

export interface Surroundings {
  shapes: Graph;
  data: Graph;
  conforms(node: Term, shape: Term): boolean;
}

type Test = (value: Term, parameter: Term, shape: Term, surroundings: Surroundings) => boolean;

/** A pattern with XPath's flags. A text, where it is no regular expression, says why. */
export function shapePatternOf(source: string, flags = ""): RegExp | string {
  let body = source;
  if (flags.includes("q")) body = body.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  else if (flags.includes("x")) body = body.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|\s/gs, "$1");
  const shared = [..."ims"].filter((flag) => flags.includes(flag)).join("");
  return compilePattern(shared ? `(?${shared})${body}` : body);
}

/** The components that rdf-validate-shacl 0.6.5 judges otherwise than the specification, each for one value. */
export const CORRECTIONS: ReadonlyMap<string, Test> = new Map(
  Object.entries<Test>({
    // In a property shape, the library puts that shape's path in place of each member's own.
    and: (value, list, _, { shapes, conforms }) => (shapes.list(list) ?? []).every((member) => conforms(value, member)),
    // It overflows the stack on classes that are subclasses of each other.
    class(value, type, _, { data }) {
      const classes = data.subclassesOf(type);
      return value.termType !== "Literal" && data.objects(value, `${RDF}type`).some((it) => classes.has(keyOf(it)));
    },
    // It counts UTF-16 units.
    minLength: (value, least) => value.termType !== "BlankNode" && lengthOf(value.value) >= Number(least.value),
    maxLength: (value, most) => value.termType !== "BlankNode" && lengthOf(value.value) <= Number(most.value),
    // It takes "eng" for "en", and minds the letter case.
    languageIn(value, list, _, { shapes }) {
      const tag = value.termType === "Literal" ? value.language.toLowerCase() : "";
      const fits = ({ value: range }: Term): boolean =>
        range === "*" || `${tag}-`.startsWith(`${range.toLowerCase()}-`);
      return tag !== "" && (shapes.list(list) ?? []).some(fits);
    },
    // It knows neither \p{L} nor the flags x and q.
    pattern(value, source, shape, { shapes }) {
      const pattern = shapePatternOf(source.value, shapes.objects(shape, `${SH}flags`)[0]?.value);
      return typeof pattern === "string" || (value.termType !== "BlankNode" && pattern.test(value.value));
    },
  }),
);
