import type { Term } from "@rdfjs/types";
import { Graph, SH, XSD } from "../../rdf/graph.js";
import { Names } from "../../rdf/names.js";
import type { TurtleDocument } from "../../rdf/parse-turtle.js";
import { levelOf } from "../../rdf/shacl/sparql-constraints.js";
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
export function shapeStatements({ quads, prefixes }: TurtleDocument, level: keyof typeof MODALS): string[] {
  const graph = new Graph(quads);
  const names = new Names(prefixes, { sh: SH, xsd: XSD });
  const all = (shape: Term, keyword: string): Term[] => graph.objects(shape, SH + keyword);
  const named = (term: Term): string => code(names.term(term));
  const isActive = (shape: Term): boolean => all(shape, "deactivated")[0]?.value !== "true";

  const focusOf = (shape: Term): string | undefined => {
    const classes = all(shape, "targetClass");
    if (classes.length > 0) return `each ${series(classes.map(named), "or")}`;
    const isTargeted = graph.match(shape).some(({ predicate }) => predicate.value.startsWith(`${SH}target`));
    return isTargeted && shape.termType === "NamedNode"
      ? `each node that the shape ${named(shape)} targets`
      : undefined;
  };
  const traitsOf = (shape: Term): string[] => [
    ...all(shape, "datatype").map((it) => `be a literal of type ${named(it)}`),
    ...all(shape, "class").map((it) => `be an instance of ${named(it)}`),
    ...all(shape, "nodeKind").flatMap(({ value }) => (value === `${SH}IRI` ? "be an IRI" : [])),
    ...all(shape, "minLength").map(({ value }) => `have a length of at least ${Number(value)}`),
    ...(all(shape, "flags").length > 0
      ? []
      : all(shape, "pattern").map(({ value }) => `match the pattern ${code(value)}`)),
    ...all(shape, "in").flatMap((head) => {
      const values = graph.list(head) ?? [];
      const isShort = values.length > 0 && values.length <= 12 && values.every(({ value }) => value.length < 58);
      return isShort ? `be ${series(values.map(named), "or")}` : [];
    }),
  ];

  const modal = MODALS[level];
  const statements = graph.match(null, `${SH}property`).flatMap(({ subject, object: shape }) => {
    const [focus, [path]] = [focusOf(subject), all(shape, "path")];
    if (!focus || !path || !isActive(subject) || !isActive(shape)) return [];
    if (levelOf(all(shape, "severity")[0]) !== level) return [];
    const property = code(names.path(graph, path));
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
