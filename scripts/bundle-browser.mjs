// Builds what the site runs in a browser into dist/assets, so that users install neither React nor a bundler.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = join(root, "dist/assets");
const LICENCES = "form.js.LICENSES.txt";

const common = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  minify: true,
  target: ["chrome111", "firefox115", "safari16.4"],
  logLevel: "warning",
};

/** The name, version and licence text of each package that has code in a bundle. */
function noticesOf({ outputs }) {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path);
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), "utf8").replaceAll("\r\n", "\n");
    const { name, version, license } = JSON.parse(read("package.json"));
    const files = readdirSync(join(root, folder)).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.sort().map(read)].join("\n\n").trim();
  });
  return `form.js holds code of these packages.\n\n${[...new Set(notices)].sort().join(`\n\n${"-".repeat(72)}\n\n`)}\n`;
}

const [form] = await Promise.all([
  build({
    ...common,
    entryPoints: { form: "src/browser/form/main.tsx" },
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
writeFileSync(join(outdir, LICENCES), noticesOf(form.metafile));
copyFileSync(join(root, "src/browser/icon.svg"), join(outdir, "icon.svg"));
