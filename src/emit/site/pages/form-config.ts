/** What a form's page hands to the script in the browser. Addresses are relative to the page. */
export interface FormConfig {
  /** The name of a download, without its extension. */
  name: string;
  schema: string;
  uischema: string;
  data: string;
  /** `number` is what `?example=` names. */
  examples: { number: number; title: string; fileName: string; text: string }[];
}
