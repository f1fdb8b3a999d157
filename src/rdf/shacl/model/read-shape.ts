import type { Term } from "@rdfjs/types";
import { SH, TYPE } from "../../graph.js";
import { CONSTRAINTS, componentNameOf, NEED_A_PATH, TARGETS } from "../terms.js";
import { pathAt } from "./path.js";
import { type Constraint, isTrue, levelOf, preferredMessage, type ShaclShape, type Target } from "./shape.js";
import type { ShapesTriples } from "./shapes-triples.js";

/** What a constraint takes from the other keywords of its shape. */
function detailsOf(file: ShapesTriples, node: Term, keyword: string, parameter: Term): Partial<Constraint> {
  const hasPath = file.values(node, "path").length > 0;
  const ofProperties = (shape: Term, name: string): Term[] =>
    file.values(shape, "property").flatMap((it) => file.values(it, name));
  if (/^(node|not|property)$/.test(keyword)) return { shapes: [parameter] };
  if (/^(in|languageIn)$/.test(keyword)) return { members: file.graph.list(parameter) };
  if (/^(and|or|xone)$/.test(keyword)) {
    const members = file.graph.list(parameter);
    return { members, shapes: members ?? [], hasEffect: keyword !== "or" || members !== undefined };
  }
  if (keyword === "pattern") return { flags: file.values(node, "flags")[0]?.value };
  if (keyword === "closed") {
    const ignored = file.values(node, "ignoredProperties").flatMap((it) => file.graph.list(it) ?? []);
    return { members: [...ofProperties(node, "path"), ...ignored], hasEffect: isTrue(parameter) };
  }
  if (keyword === "sparql") {
    const hasEffect = file.queryKeywordOf(parameter) !== undefined && file.isActive(parameter);
    return { query: { holder: parameter, calls: [{}] }, hasEffect };
  }
  if (keyword.startsWith("qualified")) {
    const shapes = file.values(node, "qualifiedValueShape").slice(0, 1);
    const isDisjoint = file.values(node, "qualifiedValueShapesDisjoint").some(isTrue);
    const parents = isDisjoint ? file.graph.subjects(`${SH}property`, node) : [];
    const siblings = parents.flatMap((it) => ofProperties(it, "qualifiedValueShape"));
    return {
      shapes,
      siblings: siblings.filter((it) => !it.equals(shapes[0])),
      hasEffect: hasPath && shapes.length > 0,
    };
  }
  return NEED_A_PATH.includes(keyword) ? { hasEffect: hasPath && (keyword !== "uniqueLang" || isTrue(parameter)) } : {};
}

function builtIn(file: ShapesTriples, node: Term, keyword: string): Constraint[] {
  return file.values(node, keyword).map((parameter) => ({
    keyword,
    parameter,
    component: SH + componentNameOf(keyword),
    shapes: [],
    hasEffect: true,
    place: () => file.place(node, keyword, parameter),
    ...detailsOf(file, node, keyword, parameter),
  }));
}

/** The constraints that a shape has of a component that the file defines. */
function custom(file: ShapesTriples, node: Term, component: Term): Constraint[] {
  const main = file.parametersOf(component).find(({ isOptional }) => !isOptional);
  const kind = file.values(node, "path").length > 0 ? "propertyValidator" : "nodeValidator";
  const holder = [kind, "validator"].flatMap((it) => file.values(component, it)).find((it) => file.queryKeywordOf(it));
  if (!main || !holder) return [];
  return file.argumentsOf(node, component).map((given) => ({
    keyword: main.predicate,
    parameter: given[main.name] as Term,
    component: component.value,
    query: { holder, calls: [given] },
    shapes: [],
    hasEffect: file.isActive(holder),
    place: () => file.place(node, main.predicate, given[main.name]),
  }));
}

function targetsOf(file: ShapesTriples, node: Term, keyword: Target["keyword"]): Target[] {
  const itself = keyword === "targetClass" ? file.classes.filter((it) => it.equals(node)) : [];
  return [...file.values(node, keyword), ...itself].map((parameter) => {
    // A target has its own query, or that of its type.
    const holders = keyword === "target" && file.isActive(parameter) ? [parameter] : [];
    const holder = holders.flatMap((it) => [it, ...file.graph.objects(it, TYPE)]).find((it) => file.queryKeywordOf(it));
    const query = holder && { holder, calls: file.argumentsOf(parameter, holder) };
    return { keyword, parameter, query, place: () => file.place(node, keyword, parameter) };
  });
}

export function readShape(file: ShapesTriples, node: Term): ShaclShape {
  const keywords = new Set(
    file.graph.match(node).flatMap(({ predicate: { value } }) => (value.startsWith(SH) ? value.slice(SH.length) : [])),
  );
  const pathNodes = file.values(node, "path");
  return {
    node,
    level: levelOf(file.values(node, "severity")[0]),
    isActive: file.isActive(node),
    path: pathNodes[0] && pathAt(file.graph, pathNodes[0]),
    pathNodes,
    message: preferredMessage(file.values(node, "message")),
    targets: TARGETS.flatMap((keyword) => targetsOf(file, node, keyword)),
    constraints: [
      ...[...keywords].flatMap((keyword) => (CONSTRAINTS.has(keyword) ? builtIn(file, node, keyword) : [])),
      ...file.components.flatMap((component) => custom(file, node, component)),
    ],
  };
}
