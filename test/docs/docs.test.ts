import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { PAGES } from "../../scripts/reference-pages.mjs";
import { COMMANDS } from "../../src/cli/commands/index.js";
import * as library from "../../src/index.js";
import { CLI, runCli, startCli } from "../support/cli.js";
import { PROJECT, readJson, readText, temporaryFolder } from "../support/folders.js";

const DOCS = readdirSync(join(PROJECT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

it.skipIf(process.platform === "win32")("the commands of the getting-started page work", async () => {
  const scripts = [...readText(PROJECT, "docs/getting-started.md").matchAll(/^```sh\n(.*?)\n```/gms)];
  const [install, ...lines] = scripts.flatMap(([, script]) => script.split("\n"));
  // scripts/check-install.mjs does the real install; here the command is linked where npm would put it.
  expect(install).toMatch(/^npm install/);
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(CLI, join(cwd, "node_modules/.bin/bblocks"));
  expect(lines.pop()).toBe("npx bblocks serve");

  const npx = 'npx() { program=$1; shift; node "node_modules/.bin/$program" "$@"; }';
  execFileSync("bash", ["-ec", [npx, ...lines].join("\n")], { cwd, stdio: "pipe" });
  expect(readJson(cwd, "catalog.json").minProperties).toBe(2);

  const server = startCli(["serve", "--port", "0"], { cwd });
  onTestFinished(() => server.stop());
  const [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+\//);
  expect(await (await fetch(url)).text()).toContain("Catalog");
});

it.each(Object.keys(PAGES))("%s is what `npm run docs` writes", (page) => {
  expect(readText(PROJECT, page)).toBe(PAGES[page]);
});

it("the README lists every page, and the library page every export", () => {
  expect(DOCS.filter((page) => !readText(PROJECT, "README.md").includes(`(${page})`))).toEqual([]);
  expect(Object.keys(library).filter((name) => !readText(PROJECT, "docs/library.md").includes(`\`${name}\``))).toEqual(
    [],
  );
});

it("every link between pages leads to a file and a heading", () => {
  const anchorsOf = (path) =>
    [...readText(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = ["README.md", ...DOCS].flatMap((page) =>
    [...readText(PROJECT, page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(PROJECT, dirname(page), file) : join(PROJECT, page);
        return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

describe("--help", () => {
  const names = COMMANDS.map(({ usage }) => usage.split(" ")[0]);

  it.each(names)("of %s has an example", async (name) => {
    const example = new RegExp(`Examples?:\\n  # .*\\n  .*bblocks ${name}`);
    expect(await runCli([name, "--help"])).toMatchObject({
      code: 0,
      stderr: "",
      stdout: expect.stringMatching(example),
    });
  });

  it("lists every command, and is the same from the package's stored copy as when worked out", async () => {
    const [stored, live] = await Promise.all([runCli(["--help"]), runCli(["help"])]);
    expect(stored).toEqual(live);
    for (const name of names) expect(stored.stdout).toContain(`\n  ${name} `);
  });

  it("shows the everyday commands first, and gives each of the others one line", async () => {
    const [everyday, ...others] = (await runCli(["--help"])).stdout.split("\n\n").slice(3, -1);
    expect(everyday).toMatch(/^Everyday:\n {2}init .*\n {2}build .*\n {2}validate .*\n {2}diff /s);
    expect(others.join("\n")).toContain("\n  postprocess ");
    expect(others.join("\n")).not.toMatch(/^ {3}/m);
  });
});
