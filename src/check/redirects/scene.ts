import type { Block } from "../../register/block.js";
import type { Sample } from "./fill-templates.js";
import type { Htaccess } from "./htaccess.js";
import { type Prediction, predict } from "./predict.js";
import type { Published } from "./published.js";
import type { Client } from "./variables.js";

/** All that predictions are made from. */
export interface Scene {
  htaccess: Htaccess;
  /** The address of the file's folder. */
  base: URL;
  clients: Client[];
  blocks: readonly Block[];
  /** The register's conformance URIs, as paths under `base`. */
  conformancePaths: string[];
  /** Missing where the register's base URL is not known. */
  published?: Published;
}

/** What can be checked of a target: all of it or, where the rest comes from made-up text, only a folder. */
export interface Target {
  url: string;
  isWhole: boolean;
}

export function targetOf(
  { htaccess, base }: Scene,
  { path, variant }: Sample,
  client: Client,
  { location: url }: Prediction = predict(htaccess, base, path, client),
): Target | undefined {
  if (url === undefined) return undefined;
  const other = variant === undefined ? url : (predict(htaccess, base, variant, client).location ?? "");
  if (other === url) return { url, isWhole: true };
  let shared = 0;
  while (url[shared] === other[shared]) shared++;
  return { url: url.slice(0, shared).replace(/[^/]*$/, ""), isWhole: false };
}
