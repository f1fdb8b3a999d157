import { didYouMean, nearest } from "../../diagnostics/suggest.js";

export const words = (text: string): string[] => text.split(/\s+/);

export const TARGETS = ["targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf", "target"] as const;
export const NEED_A_PATH = words("minCount maxCount uniqueLang lessThan lessThanOrEquals");
export const CONSTRAINTS = new Set([
  ...NEED_A_PATH,
  ...words(`class datatype nodeKind minExclusive minInclusive maxExclusive maxInclusive minLength maxLength pattern in
    languageIn equals disjoint not and or xone node property qualifiedMinCount qualifiedMaxCount closed hasValue sparql
    expression`),
]);

export const componentNameOf = (keyword: string): string =>
  `${keyword.replace(/^sparql$|^./, (start) => start.toUpperCase())}ConstraintComponent`;

const CORE = `Shape NodeShape PropertyShape PropertyGroup ConstraintComponent Parameter Parameterizable Severity Info Warning
  Violation NodeKind BlankNode BlankNodeOrIRI BlankNodeOrLiteral IRI IRIOrLiteral Literal AbstractResult ValidationReport
  ValidationResult targetClass targetNode targetObjectsOf targetSubjectsOf message severity deactivated path inversePath
  alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath and or not xone class closed ignoredProperties datatype
  disjoint equals hasValue in languageIn lessThan lessThanOrEquals maxCount maxExclusive maxInclusive maxLength minCount
  minExclusive minInclusive minLength node nodeKind pattern flags property qualifiedMaxCount qualifiedMinCount
  qualifiedValueShape qualifiedValueShapesDisjoint uniqueLang defaultValue description group name order conforms result
  detail focusNode resultMessage resultPath resultSeverity sourceConstraint sourceConstraintComponent sourceShape value
  shapesGraph shapesGraphWellFormed suggestedShapesGraph entailment`;

const SPARQL = `SPARQLConstraint SPARQLExecutable SPARQLAskExecutable SPARQLSelectExecutable SPARQLConstructExecutable
  SPARQLUpdateExecutable SPARQLAskValidator SPARQLSelectValidator Validator PrefixDeclaration sparql ask select construct
  update prefixes declare prefix namespace parameter optional labelTemplate validator nodeValidator propertyValidator`;

const ADVANCED = `Target TargetType SPARQLTarget SPARQLTargetType Function SPARQLFunction ResultAnnotation Rule TripleRule
  SPARQLRule target returnType resultAnnotation annotationProperty annotationValue annotationVarName this filterShape
  nodes intersection union expression rule condition subject predicate object values`;

const JAVASCRIPT = `JSConstraint JSExecutable JSFunction JSLibrary JSRule JSTarget JSTargetType JSValidator js
  jsFunctionName jsLibrary jsLibraryURL`;

/** The local names of the SHACL vocabulary, with its Advanced Features and its JavaScript extensions. */
const SHACL_TERMS: ReadonlySet<string> = new Set([
  ...[CORE, SPARQL, ADVANCED, JAVASCRIPT].flatMap(words),
  ...[...CONSTRAINTS, "JS"].map(componentNameOf),
]);

/**
 * What is wrong with a local name in SHACL's namespace, if anything.
 * @param hasNodes whether its subject has `sh:nodes`, and so is a node expression
 */
export function faultOfTerm(name: string, hasNodes: boolean): { isMisplaced: boolean; hint?: string } | undefined {
  // A draft of SHACL let sh:filterShape narrow a shape's targets; it lives on only in node expressions.
  if (name === "filterShape" && !hasNodes) return { isMisplaced: true };
  if (SHACL_TERMS.has(name)) return undefined;
  const meant = nearest(name.replace(/^(min|max)Value$/, "$1Inclusive"), SHACL_TERMS);
  return { isMisplaced: false, hint: didYouMean(meant && `sh:${meant}`) };
}
