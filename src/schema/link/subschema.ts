import { memoized } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Draft } from "../keywords.js";
import { type Held, subschemasOf } from "../node.js";

/** How a schema is read. A file that declares no dialect takes that of the file which refers to it. */
export interface Reading {
  draft: Draft;
  /** Whether OpenAPI 3.0's `nullable` and boolean bounds count. */
  nullable: boolean;
}

/** A file's root, or a subschema with an `$id`: what a URI without a fragment names. */
export interface Resource extends Reading {
  document: ParsedDocument;
  pointer: string;
  /** The base for references, by the standard. */
  uri: string;
  /** The base that web `$id`s have not moved, for references that mean the file beside this one. */
  besideUri: string;
  anchors: Map<string, Subschema>;
  /** `$recursiveAnchor` stands here under the empty name. */
  dynamicAnchors: Map<string, Subschema>;
}

export interface RefSite {
  holder: Subschema;
  keyword: "$ref" | "$dynamicRef" | "$recursiveRef";
  /** The key in the file, which may be `x-bblocks-ref`. */
  written: string;
  text: string;
}

/** A schema as it stands in its file, with references still as text. */
export interface Subschema {
  resource: Resource;
  pointer: string;
  always?: boolean;
  keywords: Map<string, Held<Subschema>>;
  refs: RefSite[];
  definitions: Map<string, Subschema>;
  faults: Diagnostic[];
}

export interface Contents {
  refs: RefSite[];
  faults: Diagnostic[];
}

/** The references and faults in a subschema and below it. `$defs` are left out: only a reference reaches them. */
export const contentsOf = memoized((start: Subschema): Contents => {
  const contents: Contents = { refs: [], faults: [] };
  const collect = ({ refs, faults, keywords }: Subschema): void => {
    contents.refs.push(...refs);
    contents.faults.push(...faults);
    for (const [name, value] of keywords) subschemasOf(name, value).forEach(collect);
  };
  collect(start);
  return contents;
});
