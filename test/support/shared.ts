import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";
import { makeWritable, temporaryFolder } from "./folders.js";

export const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));
export const hasShared = existsSync(join(SHARED, "registers"));

/** A suite that needs the real registers. Its body runs only where they are. */
export function describeShared(name, body) {
  if (hasShared) describe(name, body);
  else describe.skip(`${name} (needs ../shared)`, (it) => it("is skipped", () => {}));
}

/** Read-only: copy it before running anything that writes. */
export const sharedRegister = (name) => join(SHARED, "registers", name);

const MIRRORS = {
  "https://cross-domain-interoperability-framework.github.io/metadataBuildingBlocks/": sharedRegister("cdif-2026-03"),
  "https://opengeospatial.github.io/bblocks/": sharedRegister("ogc-main"),
};

/** Empty without the real registers, since a map to a missing folder is refused. */
export const URL_MAP = hasShared ? MIRRORS : {};

/** The OGC registers under `web/`, by their addresses. */
export const WEB_REGISTERS = [
  ...["bblock-prov-schema", "bblocks-examples", "bblocks-skos", "cross-domain-model", "topo-feature"],
  ...["bblocks-ogcapi-features", "bblocks-ogcapi-processes", "bblocks-ogcapi-records"],
]
  .map((name) => `ogcincubator.github.io/${name}`)
  .concat("opengeospatial.github.io/ogcapi-sosa");

/** Maps every host that they refer to. */
export function webMap() {
  const web = join(SHARED, "web");
  const hosts = readdirSync(web).filter((name) => !name.endsWith(".md"));
  const mirrors = hosts.flatMap((host) => ["http", "https"].map((scheme) => [`${scheme}://${host}/`, join(web, host)]));
  return { ...Object.fromEntries(mirrors), ...URL_MAP };
}

/** Keeps a run on the real registers off the network. */
export const MAP_FLAGS = ["--offline", ...Object.entries(URL_MAP).flatMap(([url, dir]) => ["--map", `${url}=${dir}`])];

export function copySharedRegister(name) {
  const root = join(temporaryFolder(), name);
  cpSync(sharedRegister(name), root, { recursive: true });
  makeWritable(root);
  return root;
}

export const readShared = (...path) => JSON.parse(readFileSync(join(SHARED, ...path), "utf8"));

/** A copy of a document with one change of the verdict files applied. */
export function applyChange(document, change) {
  const copy = structuredClone(document);
  const path = change.set ?? change.remove;
  if (path.length === 0) return change.to;
  const parent = path.slice(0, -1).reduce((value, key) => value[key], copy);
  if (change.set) parent[path.at(-1)] = change.to;
  else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
  else delete parent[path.at(-1)];
  return copy;
}

/** A register's recorded verdicts: for each block's path, its examples and their changed copies. */
export function verdictsOf(name) {
  const byBlock = new Map();
  for (const { block, example, valid, changes } of readShared("verdicts", `${name}.json`)) {
    const document = readShared("registers", name, "_sources", block, example);
    const changed = changes.map((change) => ({
      example,
      change,
      valid: change.valid,
      document: applyChange(document, change),
    }));
    byBlock.set(block, [...(byBlock.get(block) ?? []), { example, valid, document }, ...changed]);
  }
  return byBlock;
}
