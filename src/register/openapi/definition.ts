import { cached } from "../../cache.js";
import {
  BblocksError,
  type Diagnostic,
  error,
  isError,
  throwOnErrors,
  usageError,
} from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isObject } from "../../json/value.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { identifierIn } from "../../schema/link/uri.js";
import type { Block } from "../block.js";
import { openApiOf } from "../open-api-block.js";
import type { Register } from "../register.js";
import { OPENAPI } from "../wanted.js";
import { isExtension, Part, versionOf } from "./part.js";
import { type PathItem, pathItemOf } from "./path-item.js";
import { References } from "./references.js";
import { linkReference } from "./schemas.js";

export interface ApiPath extends PathItem {
  /** As written. */
  path: string;
  part: Part;
}

/** An OpenAPI document, with all the files that it refers to. */
export class Definition {
  private readonly linked = new Map<string, Promise<LinkResult>>();

  private constructor(
    readonly register: Register,
    readonly root: Part,
    readonly references: References,
  ) {}

  static async of(register: Register, document: ParsedDocument): Promise<Definition> {
    const load = async (url: string): Promise<ParsedDocument> => {
      const location = url.startsWith("bblocks:") ? await register.urlOfBlock(identifierIn(url)) : url;
      const loaded = await register.store.load(register.ownAddresses.sourceOf(location) ?? location, {
        wanted: OPENAPI,
      });
      register.store.keep(loaded);
      return loaded;
    };
    register.store.keep(document);
    return new Definition(register, new Part(document), await References.from(document, load));
  }

  /** Paths that differ only in their variables' names, or in a final slash, are one. */
  paths(): ApiPath[] | Diagnostic {
    const paths = this.references.follow(this.root.at("paths"));
    if (!(paths instanceof Part)) return paths;
    const alike = new Map<string, { path: string; parts: [Part, ...Part[]] }>();
    for (const [path, part] of paths.entries.filter(([key]) => !isExtension(key))) {
      const key = path.replace(/\{[^}]*\}/g, "{}").replace(/\/$/, "");
      if (!alike.get(key)?.parts.push(part)) alike.set(key, { path, parts: [part] });
    }
    return [...alike.values()].map(({ path, parts }) => ({
      path,
      part: parts[0],
      ...pathItemOf(this.references, ...parts),
    }));
  }

  /** Links one Schema Object. The root of the result only refers to it. */
  link(schema: Part): Promise<LinkResult> {
    const fragment = schema.pointer.replace(/[^/\p{Cs}]+/gu, encodeURIComponent);
    return cached(this.linked, schema.address, () =>
      linkReference(this.register, schema, `#${fragment}`, versionOf(this.root)),
    );
  }
}

/** Whether a block describes a whole API, and not one path, parameter or response. */
export function isApi({ metadata: { itemClass = "api" }, openApi }: Block): boolean {
  return itemClass === "api" && openApi !== undefined;
}

/** The definition of a block for which `isApi` holds. Throws where its own file cannot be read. */
export async function definitionOf(register: Register, block: Block): Promise<Definition> {
  const { document, diagnostics } = await openApiOf(register, block);
  throwOnErrors([...block.faults, ...diagnostics.filter(isError)]);
  if (!document) throw usageError(`${block.path} has no OpenAPI document`);
  if (isObject(document.value)) return Definition.of(register, document);
  throw new BblocksError(error("invalid-openapi", "an OpenAPI document should be a map", document.place("")));
}
