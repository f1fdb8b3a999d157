/** The folder of the form's scripts, in the site and in `dist/`. */
export const FORM_ASSETS = "assets/form";

/** What a form's page hands to the script in the browser. Addresses are relative to the page. */
export interface FormConfig {
  /** The name of a download, without its extension. */
  name: string;
  schema: string;
  uischema: string;
  data: string;
  /** What the verdict comes from: the block's own schema, and its shapes and contexts. */
  checks: { schema: string; rules: string; hasShapes: boolean };
  /** The properties that lead to a record's conformance URIs. */
  conformsToPath: readonly string[];
  /** The namespaces that a record's `@context` may come to need, by prefix. */
  prefixes: Record<string, string>;
  /** `number` is what `?example=` names. */
  examples: { number: number; title: string; fileName: string; text: string }[];
}
