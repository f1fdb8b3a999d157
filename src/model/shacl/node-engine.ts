import { createRequire } from "node:module";
import type { Engine, LoadEngine } from "../../rdf/sparql/engine.js";
import { finishesWithin } from "../../source/time-limit.js";

let oxigraph: ReturnType<LoadEngine> | undefined;

/** Nothing else may hold on to the module, or a discarded one would keep its memory. */
function loadAfresh(): ReturnType<LoadEngine> {
  const require = createRequire(import.meta.url);
  const loaded = require("oxigraph");
  delete require.cache[require.resolve("oxigraph")];
  return loaded;
}

export const nodeEngine: Engine = {
  loadEngine() {
    oxigraph ??= loadAfresh();
    return oxigraph;
  },
  discardEngine() {
    oxigraph = undefined;
  },
  finishesWithin,
};
