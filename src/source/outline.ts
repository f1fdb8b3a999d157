import type { Span } from "../diagnostics/place.js";

/** Where a value and its members are written. */
export interface Outline {
  value: Span;
  key?: Span;
  members?: Pick<Map<string, Outline>, "get">;
}
