/** The folder of the form's scripts, in the site and in `dist/`. */
export const FORM_ASSETS = "assets/form";

/** The profiles that a record can declare: a list of `PackedProfile`. */
export const FORM_PROFILES = `${FORM_ASSETS}/profiles.json`;

/** Where a browser finds what a profile's records are checked by: its own schema, and its shapes and contexts. */
export interface ProfileChecks {
  /** As `--profile` takes it. */
  name: string;
  schema: string;
  rules: string;
  hasShapes: boolean;
}

/** Its addresses are relative to the list. */
export interface PackedProfile extends ProfileChecks {
  reach: number;
  /** Each `condition` is a packed schema, as text. */
  demands: { uri: string; alternatives: string[]; when: { condition: string; holds: boolean }[] }[];
}

/** What a form's page hands to the script in the browser. Addresses are relative to the page. */
export interface FormConfig {
  /** The name of a download, without its extension. */
  name: string;
  schema: string;
  uischema: string;
  data: string;
  /** Those of the form's own profile. */
  checks: ProfileChecks;
  /** The address of `FORM_PROFILES`. */
  profiles: string;
  /** The properties that lead to a record's conformance URIs. */
  conformsToPath: readonly string[];
  /** The namespaces that a record's `@context` may come to need, by prefix. */
  prefixes: Record<string, string>;
  /** `number` is what `?example=` names. */
  examples: { number: number; title: string; fileName: string; text: string }[];
}
