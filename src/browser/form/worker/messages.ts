import type { FormConfig } from "../../../emit/site/pages/form-config.js";

/** With absolute addresses. */
export type Setting = Pick<FormConfig, "checks" | "profiles" | "conformsToPath" | "prefixes">;

export interface Question {
  setting: Setting;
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
  /** The profile that says it, where that is not the form's own. */
  profile?: string;
}

export interface Answer {
  /** Every check of `validate --shacl` was made, and passed. */
  isValid: boolean;
  remarks: Remark[];
  /** Why some check could not be made. */
  unchecked?: string;
  /** There are shapes, and none of them saw anything of the record. */
  isUnseen?: boolean;
  /** What the verdict goes by. With `isNamed`, the command has to be told the first, by `--profile`. */
  basis?: { profiles: string[]; hasShapes: boolean; isNamed: boolean };
  /** The record with its slips of form mended, and each repair. */
  mended?: { text: string; repairs: { pointer: string; message: string }[] };
  /** The record with the conformance URIs of the form's profile, where it lacks some. */
  declaring?: { text: string; uris: string[] };
  /** The record as Turtle, or a comment that says why there is none. */
  turtle?: string;
}

/** A file in another spelling than the profile's. */
export interface FileToFrame {
  setting: Setting;
  fileName: string;
  text: string;
}

export interface Framed {
  /** None where the file is refused. */
  records: { label: string; text: string }[];
  /** What was changed or left out, or why the file is refused. */
  notes: string[];
}

/** "working" comes once all is loaded, and starts the clock. */
export type Reply<Result> = { result: Result } | { failure: string } | "loading" | "working";
