export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export interface InputOptions {
  /** JSON, JSON Lines or YAML files, gzipped or not; file patterns; and folders. "-" stands for `stdin`. */
  files?: string[];
  /** Folders, searched at any depth for JSON and JSON Lines. */
  dir?: string | string[];
  /** By default the process's. */
  stdin?: Chunks;
}
