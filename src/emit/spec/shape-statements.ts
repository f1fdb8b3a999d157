import type { Term } from "@rdfjs/types";
import { SH, XSD } from "../../rdf/graph.js";
import { Names } from "../../rdf/names.js";
import type { TurtleDocument } from "../../rdf/parse-turtle.js";
import { type ShaclShape, withKeyword } from "../../rdf/shacl/model/shape.js";
import { shapesGraphOf } from "../../rdf/shacl/model/shapes-graph.js";
import { code, series } from "./asciidoc-text.js";

/** A Violation makes a requirement, and a Warning a recommendation. */
export const MODALS = { Violation: "SHALL", Warning: "SHOULD" } as const;

function amountOf(least: number, most: number): string {
  const spelt = (amount: number): string => (amount === 1 ? "one" : String(amount));
  if (most === 0) return "no";
  if (least === most) return `exactly ${spelt(least)}`;
  return series([...(least ? [`at least ${spelt(least)}`] : []), ...(most ? [`at most ${spelt(most)}`] : [])], "and");
}

/** Words the property shapes of each targeted shape. The requirement's own statement demands the whole file. */
export function shapeStatements(turtle: TurtleDocument, level: keyof typeof MODALS): string[] {
  const file = shapesGraphOf(turtle);
  const names = new Names(turtle.prefixes, { sh: SH, xsd: XSD });
  const all = (shape: ShaclShape, keyword: string): Term[] =>
    withKeyword(shape.constraints, keyword).map(({ parameter }) => parameter);
  const named = (term: Term): string => code(names.term(term));

  const focusOf = ({ node, targets }: ShaclShape): string | undefined => {
    const classes = file.values(node, "targetClass");
    if (classes.length > 0) return `each ${series(classes.map(named), "or")}`;
    const isTargeted = targets.some(({ keyword }) => keyword !== "targetClass") && node.termType === "NamedNode";
    return isTargeted ? `each node that the shape ${named(node)} targets` : undefined;
  };
  const traitsOf = (shape: ShaclShape): string[] => [
    ...all(shape, "datatype").map((it) => `be a literal of type ${named(it)}`),
    ...all(shape, "class").map((it) => `be an instance of ${named(it)}`),
    ...all(shape, "nodeKind").flatMap(({ value }) => (value === `${SH}IRI` ? "be an IRI" : [])),
    ...all(shape, "minLength").map(({ value }) => `have a length of at least ${Number(value)}`),
    ...withKeyword(shape.constraints, "pattern").flatMap(({ parameter, flags }) =>
      flags === undefined ? `match the pattern ${code(parameter.value)}` : [],
    ),
    ...withKeyword(shape.constraints, "in").flatMap(({ members = [] }) => {
      const isShort = members.length > 0 && members.length <= 12 && members.every(({ value }) => value.length < 58);
      return isShort ? `be ${series(members.map(named), "or")}` : [];
    }),
  ];

  const modal = MODALS[level];
  const statements = file.graph.match(null, `${SH}property`).flatMap(({ subject, object }) => {
    const [parent, shape] = [file.shapeOf(subject), file.shapeOf(object)];
    const focus = focusOf(parent);
    if (!focus || !shape.path || !parent.isActive || !shape.isActive || shape.level !== level) return [];
    const property = code(names.path(shape.path));
    const [least, most] = ["minCount", "maxCount"].map((keyword) => Number(all(shape, keyword)[0]?.value));
    const amount = amountOf(least as number, most as number);
    const traits = series(traitsOf(shape), "and");
    const subjectText = `E${focus.slice(1)}`;
    const values = `${amount} ${(most || least || 1) > 1 ? "values" : "value"}`;
    return [
      ...(amount
        ? [`${subjectText} ${modal} have ${values} for ${property}${traits && `, which ${modal} ${traits}`}.`]
        : []),
      ...(!amount && traits ? [`For ${focus}, every value of ${property} ${modal} ${traits}.`] : []),
    ];
  });
  return [...new Set(statements)];
}
