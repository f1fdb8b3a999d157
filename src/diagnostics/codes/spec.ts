export const SPEC_CODES = {
  "spec-syntax": "A line of a standard is not read as its author meant, such as `identifier::` with no space after it.",
  "spec-include": "An include is missing, remote, circular or outside the repository, and is not read.",
  "spec-identifier": "An identifier is missing, stands twice, or does not say what kind of thing it names.",
  "spec-reference": "A member, target or inherited class does not exist, or is written otherwise than its definition.",
  "spec-untested": "No test targets a requirement, or a test has no target.",
  "spec-class": "A requirement or test is in no class, or a class is empty, unpaired or inherits from itself.",
  "spec-not-checked": "A standard has no ModSpec block, or has requirements written as plain tables.",
  "invalid-requirements": "`requirements.yaml` does not have the layout of modspec-ruby.",
} as const;
