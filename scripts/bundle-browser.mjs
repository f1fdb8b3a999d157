// Builds what the site runs in a browser into dist/assets, so that users install neither React nor a bundler.
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { noticesOf } from "./licence-notices.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = join(root, "dist/assets");
const formDir = join(outdir, "form");
const LICENCES = "main.js.LICENSES.txt";

const common = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  minify: true,
  target: ["chrome111", "firefox115", "safari16.4"],
  logLevel: "warning",
};

// The names of chunks change with their content.
rmSync(formDir, { recursive: true, force: true });
const [form] = await Promise.all([
  build({
    ...common,
    entryPoints: { main: "src/browser/form/main.tsx", worker: "src/browser/form/worker/main.ts" },
    outdir: formDir,
    format: "esm",
    splitting: true,
    alias: { "node:module": "./src/browser/form/packages.ts" },
    define: { "process.env.NODE_ENV": '"production"' },
    banner: { js: `/*! The licences of the packages in this file are in ${LICENCES}, beside it. */` },
    legalComments: "eof",
    metafile: true,
  }),
  build({
    ...common,
    entryPoints: [
      { in: "src/browser/site/main.ts", out: "site" },
      { in: "src/browser/styles/site.css", out: "site" },
      { in: "src/browser/reload.ts", out: "reload" },
    ],
  }),
]);
// The site takes oxigraph from its package, as it is.
const notices = noticesOf(form.metafile, ["node_modules/oxigraph"]);
writeFileSync(join(formDir, LICENCES), notices);
copyFileSync(join(root, "src/browser/icon.svg"), join(outdir, "icon.svg"));
