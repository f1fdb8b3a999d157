import type { Block } from "../../../register/block.js";
import type { Links, Site } from "../site.js";

/** What each section of a block's page is made from. A section with nothing to show gives `undefined`. */
export interface BlockView {
  site: Site;
  block: Block;
  links: Links;
}
