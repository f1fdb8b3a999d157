import { throwOnErrors } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { stringifyJson } from "../json/stringify.js";
import { parseDocument } from "../source/parse.js";
import { contextOf } from "./context.js";
import { ContextLoader } from "./context-loader.js";

/**
 * Reads the contexts that records name. One that the register publishes for a block is assembled from the sources.
 * Assembling cannot use this loader, since a context would wait for itself.
 */
export class RecordContextLoader extends ContextLoader {
  protected override async read(url: string, offline: boolean): Promise<ParsedDocument> {
    const block = this.register.ownAddresses.blockOfContext(url);
    const { context, diagnostics = [] } = block ? await contextOf(this.register, block) : {};
    throwOnErrors(diagnostics);
    if (!context) return super.read(url, offline);
    return parseDocument({ url, file: url, text: stringifyJson({ "@context": context }) }, { syntax: "json" });
  }
}
