/**
 * Which node of a graph is the record. Its class does not tell: a node inside the record may have that class too, and
 * need not fit the record's schema. So the shapes ask that some node fits which may be the record.
 */
import { TYPE } from "../../../rdf/graph.js";
import { asValue, type Draft, draft, type Entry, inverse, type Named, query, quoted, type Value } from "./draft.js";
import { HOLDERS, HOLDS, inQuery, notAmong, PARENTS } from "./holders.js";

/** What a record can be told by. */
export interface RecordSigns {
  /** A reference to its shape. */
  record: Draft;
  /** Each record has one of these. */
  classes: string[];
  properties: string[];
  required: string[];
  /** The properties by which the examples point back at their record. They do not make it a node inside another. */
  backLinks: string[];
}

const SAME_CLASS: Value = [{ iri: TYPE }, inverse({ iri: TYPE })];
const entriesFor = (keyword: string, iris: string[]): Entry[] => iris.map((iri) => [keyword, { iri }]);

function oneFits({ record, backLinks }: RecordSigns, targets: Entry[], path: Value, comment: string): Named {
  const count = (keyword: string, amount: string, shape: Value): Draft =>
    draft("", ["path", path], ["qualifiedValueShape", shape], [keyword, amount]);
  const [another, onTop] = [
    count("qualifiedMinCount", "1", asValue(record)),
    draft("", ["path", PARENTS], ["maxCount", "0"]),
  ];
  // Of the nodes in a circle, any could be the record. One without a parent goes first.
  const ways =
    backLinks.length === 0
      ? [another]
      : [
          count("qualifiedMinCount", "1", draft("", ["property", onTop], ...record.entries)),
          draft("", ["property", count("qualifiedMaxCount", "0", onTop)], ["property", another]),
        ];
  const message = quoted(`the record must be ${record.words}; neither this node nor another that may be the record is`);
  const shape = draft("", ...targets, ["or", [asValue(record), ...ways]], ["message", message]);
  return { name: "shape:Record", shape, comment };
}

/**
 * With one class, the record is among the nodes of that class, whatever holds the others.
 * @param mayBeEmpty whether a valid record may give no triple, so that no node need have the class
 */
export function targetsByClass(signs: RecordSigns, type: string, mayBeEmpty: boolean): Named[] {
  const leadsHere = (step: Value): Draft => draft("", ["path", inverse(step)], ["minCount", "1"]);
  const message = quoted("no node has the record's class");
  const about = "One node of this class is the record. The others may lie inside it, and need not fit.";
  const fits = oneFits(signs, entriesFor("targetClass", [type]), SAME_CLASS, about);
  const shape = draft(
    "",
    ["targetNode", { iri: type }],
    ["or", [leadsHere({ iri: TYPE }), leadsHere(HOLDS)]],
    ["message", message],
  );
  const comment =
    "For a validator without rules and queries. The others find a record that lacks its class by its properties.";
  return mayBeEmpty ? [fits] : [fits, { name: "shape:HasRecord", shape, comment }];
}

/** Otherwise it is found from any node inside it, by going from holder to holder. */
export function targetsByHolders(signs: RecordSigns): Named[] {
  const { classes, properties, required } = signs;
  const targets = [
    ...entriesFor("targetClass", classes),
    ...entriesFor("targetSubjectsOf", classes.length > 0 ? required : properties),
  ];
  const path = draft("", ["zeroOrMorePath", draft("", ["alternativePath", [HOLDERS, SAME_CLASS]])]);
  return targets.length > 0
    ? [oneFits(signs, targets, path, "Such a node is the record, or lies inside it and need not fit.")]
    : [];
}

/**
 * A node that nothing holds is the record for sure. Aimed at it, each constraint gives its own message.
 * @param reversed the properties that point from a node that is held to its holder
 */
export function outermost(
  { classes, properties, backLinks }: RecordSigns,
  reversed: string[],
  namespace: string,
): Entry {
  const described = `?this ?property ?value VALUES ?property { ${inQuery(properties)} }`;
  const hasNoParent = (node: string): string =>
    `FILTER NOT EXISTS { ?holder ?link ${node}${notAmong("?link", backLinks)} }`;
  const soleTop = [
    hasNoParent("?this"),
    "FILTER (NOT EXISTS { ?some ?back ?this } || NOT EXISTS {",
    `    ?other ?said ?what FILTER (?other != ?this && ?said != <${namespace}holds>) ${hasNoParent("?other")}`,
    "})",
  ];
  const lines = [
    ...(classes.length > 0
      ? [
          `{ ?this a ?class VALUES ?class { ${inQuery(classes)} } }`,
          `UNION { ${described} FILTER NOT EXISTS { ?this a ?any } }`,
        ]
      : [described]),
    ...(backLinks.length > 0 ? soleTop : ["FILTER NOT EXISTS { ?holder ?link ?this }"]),
    ...reversed.map((it) => `FILTER NOT EXISTS { ?this <${it}> ?held }`),
  ];
  return ["target", draft("", ["a", "sh:SPARQLTarget"], ["select", query("", "SELECT DISTINCT ?this WHERE {", lines)])];
}
