import type { JsonObject } from "../../json/value.js";
import { humanize } from "../labels.js";
import { type Field, present } from "./field.js";

const FOLDERS = new Map([
  ["requirement", "req"],
  ["recommendation", "rec"],
  ["permission", "per"],
]);

export interface ClassNames {
  /** What the URIs of both classes begin with. */
  base: string;
  name: string;
  title: string;
}

function statementOf(id: string, requirement: Field, className: string): JsonObject {
  const level = requirement.at("level").text() ?? "requirement";
  if (!FOLDERS.has(level)) requirement.at("level").refuse(`should be one of ${[...FOLDERS.keys()].join(", ")}`);
  if (/[\s/]/.test(id)) requirement.at("id").refuse("cannot be a part of an identifier");
  return present({
    name: humanize(id),
    identifier: `/${FOLDERS.get(level)}/${className}/${id}`,
    obligation: level === "requirement" ? undefined : level,
    statement: requirement.at("statement").requiredText(),
    parts: requirement.at("parts").texts(),
  });
}

/** The content of `requirements.yaml`, in modspec-ruby's format. Nothing for a profile without requirements. */
export function requirementsOf(profile: Field, { base, name, title }: ClassNames): JsonObject | undefined {
  const requirements = [...profile.at("requirements").itemsBy("id")];
  const statements = new Map(requirements.map(([id, field]) => [id, statementOf(id, field, name)]));
  const tests = [...profile.at("abstract_tests").itemsBy("id")].map(([id, test]) => {
    const named = test.at("requirement_id");
    const target = statements.get(named.text() ?? id);
    if (!target) named.refuse("names no requirement");
    return present({
      name: humanize(id),
      identifier: `/conf/${name}/${id}`,
      targets: [target?.identifier ?? ""],
      purpose: test.at("test_purpose").text() ?? `Verify that the service meets ${target?.identifier}.`,
      steps: test.at("steps").texts(),
    });
  });
  if (statements.size === 0) return undefined;
  const identifier = `${base}/req/${name}`;
  return {
    normative_statements_classes: [
      { name: title, identifier, subject: "Web API", normative_statements: [...statements.values()] },
    ],
    conformance_classes: [{ name: title, identifier: `${base}/conf/${name}`, target: [identifier], tests }],
  };
}
