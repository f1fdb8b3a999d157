import { execSync } from "node:child_process";
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PROJECT } from "./folders.js";
import { APACHE, CHROMIUM, FIREFOX } from "./programs.js";

const NEEDS = [
  [
    existsSync(join(PROJECT, "../shared/registers")),
    "../shared is missing: the tests on real registers and the official suites",
  ],
  [CHROMIUM, "Chromium is not on PATH or in CHROMIUM: the browser tests"],
  [FIREFOX, "Firefox is not on PATH or in FIREFOX: the form's test in a second browser"],
  [APACHE, "apache2 is not installed: the comparison of redirects with a real Apache"],
];

export default function setup() {
  const missing = NEEDS.filter(([found]) => !found).map(([, what]) => what);
  if (missing.length > 0 && process.env.BBLOCKS_REQUIRE_ALL) throw new Error(`${missing.join("; ")} cannot run`);
  execSync("npm run --silent compile", { cwd: PROJECT, stdio: "inherit" });
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "bblocks-test-")));
  process.env.BBLOCKS_TEST_FOLDER = folder;
  process.env.BBLOCKS_CACHE_DIR = join(folder, "cache");
  // Tests reach loopback only, and start their own proxies.
  for (const name of Object.keys(process.env)) if (/^(https?|no)_proxy$/i.test(name)) delete process.env[name];
  return () => {
    rmSync(folder, { recursive: true, force: true });
    for (const what of missing) console.warn(`SKIPPED because ${what}`);
  };
}
