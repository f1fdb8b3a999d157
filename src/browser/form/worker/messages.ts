import type { FormConfig } from "../../../emit/site/pages/form-config.js";

export interface Question {
  /** With absolute addresses. */
  checks: FormConfig["checks"];
  /** The record, as it would be downloaded. */
  text: string;
  /** Apply the shapes even where the schema has already failed the record. */
  isThorough: boolean;
  wantsTurtle: boolean;
}

/** What the schema or a shape says, before it is matched with the form's fields. */
export interface Remark {
  by: "schema" | "shapes";
  pointer: string;
  message: string;
  isAdvice?: boolean;
  /** The names of which the object at `pointer` needs one. */
  needs?: string[];
  /** For a shape's result: its path, as CURIEs. */
  path?: string;
}

export interface Answer {
  /** Every check of `validate --shacl` was made, and passed. */
  isValid: boolean;
  remarks: Remark[];
  /** Why some check could not be made. */
  unchecked?: string;
  /** The record as Turtle, or a comment that says why there is none. */
  turtle?: string;
}

/** "working" comes once all is loaded, and starts the clock. */
export type Reply = Answer | "loading" | "working";
