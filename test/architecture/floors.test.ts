import { existsSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { PROJECT, readText } from "../support/folders.js";

// As in docs/architecture.md: a floor imports only from those before it.
const FLOORS =
  `cache json form-data diagnostics source schema instance reason rdf register model edit records emit check
  browser renderers serve api index cli`.split(/\s+/);
const SOURCE = join(PROJECT, "src");
const nameOf = (path) => relative(SOURCE, path).replaceAll(sep, "/");
const floorOf = (file) => FLOORS.indexOf(file.split("/")[0].replace(/\.tsx?$/, ""));

function importsOf(file) {
  const text = readText(SOURCE, file);
  const found = text.matchAll(/^(?:import|export) (type )?(?:[^;"]*? from )?"([^"]+)";|\bimport\(\s*"([^"]+)"/gm);
  return [...found].map(([, typeOnly, written, lazy]) => {
    const name = written ?? lazy;
    const stem = join(SOURCE, dirname(file), name).replace(/\.js$/, "");
    const path = name.startsWith(".") ? [`${stem}.ts`, `${stem}.tsx`].find(existsSync) : undefined;
    return { name, target: path && nameOf(path), isErased: Boolean(typeOnly) };
  });
}

const FILES = readdirSync(SOURCE, { recursive: true }).filter((name) => /\.c?tsx?$/.test(name));
const IMPORTS = new Map(FILES.map((name) => nameOf(join(SOURCE, name))).map((file) => [file, importsOf(file)]));
const targetsOf = (file, isCounted = (_import) => true) =>
  IMPORTS.get(file).flatMap((it) => (it.target && isCounted(it) ? it.target : []));

it("no import runs upward", () => {
  expect([...IMPORTS.keys()].filter((file) => floorOf(file) < 0)).toEqual([]);
  const upward = [...IMPORTS.keys()].flatMap((file) =>
    targetsOf(file).flatMap((target) => (floorOf(target) > floorOf(file) ? `${file} imports ${target}` : [])),
  );
  expect(upward).toEqual([]);
});

// What one output or check is built on. Anything else that two of them share goes to a lower floor, or beside them.
const SIBLINGS = {
  "emit/site > emit/annotated": "a site publishes the annotated schemas",
  "emit/site > emit/register-json": "a site publishes register.json, moved to its own address",
  "emit/from-profile > emit/scaffold": "it writes new blocks, with the metadata that `new` gives them",
  "check/audit > check/examples": "one of the audit's rules is that the examples pass",
  "check/report > check/examples": "it is the report of the examples' results",
};

it("no folder of emit/ or check/ imports a sibling, but for those listed, and each of those does", () => {
  const folderOf = (file) => /^(emit|check)\/[^/]+(?=\/)/.exec(file) ?? [];
  const found = [...IMPORTS.keys()].flatMap((file) =>
    targetsOf(file).flatMap((target) => {
      const [[from, floor], [to, targetFloor]] = [folderOf(file), folderOf(target)];
      return from && floor === targetFloor && from !== to ? { pair: `${from} > ${to}`, file, target } : [];
    }),
  );
  expect(found.filter(({ pair }) => !(pair in SIBLINGS))).toEqual([]);
  expect(Object.keys(SIBLINGS).filter((listed) => !found.some(({ pair }) => pair === listed))).toEqual([]);
});

it("no imports form a circle, those of types and lazy ones included", () => {
  const [circles, done] = [[], new Set()];
  const visit = (file, chain) => {
    if (chain.includes(file)) circles.push([...chain.slice(chain.indexOf(file)), file].join(" > "));
    if (chain.includes(file) || done.has(file)) return;
    for (const target of targetsOf(file)) visit(target, [...chain, file]);
    done.add(file);
  };
  for (const file of IMPORTS.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

it("instance/ and rdf/ reach no Node module, so that a browser can run them", () => {
  const reached = new Set([...IMPORTS.keys()].filter((file) => /^(instance|rdf)\//.test(file)));
  expect(reached.size).toBeGreaterThan(0);
  for (const file of reached) for (const target of targetsOf(file, (it) => !it.isErased)) reached.add(target);
  const ofNode = [...reached].flatMap((file) =>
    IMPORTS.get(file).flatMap(({ name }) => (isBuiltin(name) ? `${file} imports ${name}` : [])),
  );
  expect(ofNode).toEqual([]);
});

it("each command has its own name in cli/commands/ and in api/", () => {
  const missing = COMMANDS.map(({ usage }) => usage.split(" ")[0]).filter(
    (name) =>
      !IMPORTS.has(`cli/commands/${name}.ts`) ||
      !(IMPORTS.has(`api/${name}.ts`) || IMPORTS.has(`api/${name}/index.ts`)),
  );
  expect(missing).toEqual([]);
});
