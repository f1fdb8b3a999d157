import { cpSync } from "node:fs";
import { join } from "node:path";
import { Parser } from "n3";
import { postprocess } from "../../src/index.js";
import { makeWritable, temporaryFolder } from "../support/folders.js";
import { SHARED, webMap } from "../support/shared.js";

export const EX = "http://example.org/";

/** Sorted, with `ex:` for the namespace, `_` for any blank node and each other IRI by its local name. */
export function triplesOf(text) {
  const spell = ({ termType, value }) =>
    termType === "BlankNode" ? "_" : termType === "Literal" ? value : value.replace(EX, "ex:").replace(/.*#/, "");
  const lineOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(spell).join(" ");
  return new Parser()
    .parse(text)
    .map((quad) => lineOf(quad).trim())
    .sort();
}

/** Runs `postprocess` on a shared register's sources, and compares its results with those that the pipeline published. */
export async function againstPipeline(folder, baseUrl?) {
  const root = temporaryFolder();
  cpSync(folder, root, { recursive: true, filter: (path) => path !== join(folder, "build") });
  makeWritable(root);
  const options = {
    root,
    baseUrl,
    keepGoing: true,
    offline: true,
    urlMap: webMap(),
  };
  await postprocess(options);
  const { compare } = await import(/* @vite-ignore */ join(SHARED, "tools/parity.mjs"));
  return { root, options, compare: () => compare(join(folder, "build/tests"), join(root, "build/tests")) };
}

export const differing = (rows) => rows.flatMap(({ name, fault }) => (fault ? name : [])).sort();
