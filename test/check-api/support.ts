import { join } from "node:path";
import { checkApi } from "../../src/api/check-api.js";
import { writeTree } from "../support/folders.js";

export const classOf = (standard, name, version = "1.0") =>
  `http://www.opengis.net/spec/ogcapi-${standard}/${version}/conf/${name}`;
export const features = (name) => classOf("features-1", name);

export const ok = (...types) => ({
  200: { description: "", content: Object.fromEntries(types.map((it) => [it, {}])) },
});
export const query = (name, schema, more) => ({ name, in: "query", schema, ...more });

/** A document that meets Features core and geojson, with these collections written out. */
export function featuresApi(ids = ["a", "b"]) {
  const json = () => ({ get: { responses: ok("application/json") } });
  const paths = { "/": json(), "/conformance": json(), "/collections": json() };
  for (const id of ids) {
    const parameters = [
      query("limit", { type: "integer", maximum: 50 }),
      query("bbox", { type: "array", items: { type: "number" } }, { explode: false }),
      query("datetime", { type: "string" }),
    ];
    const inPath = (name) => ({ name, in: "path", required: true, schema: { type: "string" } });
    const ofCollection = id.startsWith("{") ? [inPath(id.slice(1, -1))] : [];
    paths[`/collections/${id}`] = { parameters: ofCollection, ...json() };
    paths[`/collections/${id}/items`] = {
      parameters: ofCollection,
      get: { parameters, responses: ok("application/geo+json") },
    };
    paths[`/collections/${id}/items/{fid}`] = {
      parameters: [...ofCollection, inPath("fid")],
      get: { responses: ok("application/geo+json") },
    };
  }
  return { openapi: "3.0.3", info: { title: "", version: "1" }, paths };
}

export function checkDocument(document, options) {
  const root = writeTree({ "api.json": document });
  return checkApi(join(root, "api.json"), { root, offline: true, ...options });
}

export const statusOf = ({ classes }, uri) => classes.find((it) => it.uri === uri)?.status;

/** The errors and warnings, of one class or of all. */
export function faultsOf({ classes, diagnostics }, uri) {
  const lists = uri
    ? [classes.find((it) => it.uri === uri).diagnostics]
    : [...classes.map((it) => it.diagnostics), diagnostics];
  return lists.flat().flatMap(({ severity, message }) => (severity === "info" ? [] : `${severity}: ${message}`));
}
