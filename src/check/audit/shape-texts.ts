import { pathToFileURL } from "node:url";
import type { TextDocument } from "../../diagnostics/place.js";
import type { TurtleDocument } from "../../rdf/parse-turtle.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { ownShapesOf, readShapes } from "../../register/shapes.js";
import { isUrl } from "../../source/store.js";

export interface ShapeText {
  document: TextDocument;
  /** Missing where the text is not well-formed. */
  turtle?: TurtleDocument;
}

/** A block's own local SHACL files that can be read, as texts to edit. */
export async function ownShapeTexts(register: Register, block: Block): Promise<ShapeText[]> {
  const texts: ShapeText[] = [];
  for (const file of ownShapesOf(register, block).filter(({ location }) => !isUrl(location))) {
    const { text, turtle } = await readShapes(register, file);
    const path = file.location;
    if (text === undefined) continue;
    texts.push({ document: { url: pathToFileURL(path).href, file: register.store.nameOf(path), path, text }, turtle });
  }
  return texts;
}
