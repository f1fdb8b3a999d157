import type { Place } from "../../diagnostics/place.js";
import type { Pattern } from "./pattern.js";

/** A pattern that a text has to match or, negated, not to match. */
export interface Test {
  /** Missing where the test is one that is not modelled. */
  pattern?: Pattern;
  negated: boolean;
}

export interface Condition extends Test {
  /** The text to test, before its variables are expanded. */
  input: string;
  /** `[OR]`: the next condition may hold in its place. */
  or: boolean;
  /** False for a comparison with `=`, which leaves `%1` as it was. */
  captures: boolean;
}

export interface Rule extends Test {
  place: Place & { line: number };
  conditions: Condition[];
  /** "-" leaves the path as it is. */
  substitution: string;
  /** From `[R]`, `[F]` or `[G]`. */
  status?: number;
  stop?: "last" | "end";
  noEscape?: boolean;
  query?: "append" | "discard";
  discardPathInfo?: boolean;
  chain?: boolean;
  skip?: number;
  /** From `[E=name:value]`. */
  assignments: string[];
  /** False where what the rule does, once it applies, cannot be told. */
  isModelled: boolean;
}

/** A `SetEnvIf`. */
export interface EnvRule {
  /** A header, a variable, or a part of the request such as `request_uri`; in lower case. */
  attribute: string;
  /** Missing where it, or the attribute, is not modelled. */
  pattern?: Pattern;
  /** Each `name`, `name=value` or `!name`. */
  assignments: string[];
}

/** What a .htaccess says about redirects. */
export interface Htaccess {
  isEngineOn: boolean;
  /** From `RewriteBase`; ends with a slash. */
  rewriteBase?: string;
  envRules: EnvRule[];
  rules: Rule[];
}
