// The search's index, as the site writes it and its script reads it.

/** A property or a class of a block. */
export interface SearchTerm {
  name: string;
  /** On the block's page. */
  id: string;
  /** Whether the block declares it, and does not only take it over. */
  isOwn?: true;
  iri?: string;
  /** Its description. */
  text?: string;
}

export interface SearchEntry {
  /** Its path. */
  block: string;
  words: string;
  terms: SearchTerm[];
}

export interface SearchIndex {
  blocks: SearchEntry[];
  /** Each prefix that a context or a shapes file declares, with its namespace. One may have several. */
  prefixes: [name: string, iri: string][];
}
