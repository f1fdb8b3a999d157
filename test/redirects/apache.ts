import { spawn } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe } from "vitest";
import { startServer } from "../support/http.js";
import { APACHE } from "../support/programs.js";

const MODULE_FOLDERS = ["/usr/lib/apache2/modules", "/usr/lib64/apache2", "/usr/lib/apache2"];
const MODULES = ["mpm_event", "authz_core", "rewrite", "setenvif", "env", "mime", "headers"];
const NOBODY = "#65534";

/** A suite that needs Apache. Its body runs only where there is one. */
export function describeApache(name, body) {
  if (APACHE) describe(name, body);
  else describe.skip(`${name} (needs apache2)`, (it) => it("is skipped", () => {}));
}

function configOf(folder, port) {
  const modules = MODULE_FOLDERS.find((path) => existsSync(join(path, "mod_rewrite.so")));
  return [
    `ServerRoot "${folder}"`,
    `DefaultRuntimeDir "${folder}"`,
    "PidFile httpd.pid",
    "ErrorLog error.log",
    "ServerName 127.0.0.1",
    `Listen 127.0.0.1:${port}`,
    ...MODULES.map((name) => `LoadModule ${name}_module ${modules}/mod_${name}.so`),
    "TypesConfig /dev/null",
    // Apache will not serve as root.
    ...(process.getuid?.() === 0 ? [`User "${NOBODY}"`, `Group "${NOBODY}"`] : []),
    `DocumentRoot "${folder}/www"`,
    `<Directory "${folder}/www">`,
    "AllowOverride All",
    "</Directory>",
    "",
  ].join("\n");
}

/** Resolves to the status and the `Location` of one GET, which is sent with no other headers than these. */
export function ask(url, { accept = "*/*", userAgent = "test" } = {}) {
  return new Promise((resolve, reject) => {
    get(url, { headers: { accept, "user-agent": userAgent } }, (response) => {
      response.resume().on("end", () => resolve({ status: response.statusCode, location: response.headers.location }));
    }).on("error", reject);
  });
}

/** A real Apache on loopback. `serve(text)` puts a .htaccess into the folder at `base`, and gives the file's path. */
export async function startApache() {
  // Not under the run's own folder, which only its owner may enter.
  const folder = mkdtempSync(join(tmpdir(), "bblocks-apache-"));
  mkdirSync(join(folder, "www/spec"), { recursive: true });
  for (const path of ["", "www", "www/spec"]) chmodSync(join(folder, path), 0o755);
  const free = await startServer(() => {});
  await free.close();
  writeFileSync(join(folder, "httpd.conf"), configOf(folder, new URL(free.url).port));

  // In a process group of its own, since Apache signals its whole group when it stops.
  const child = spawn(APACHE, ["-f", join(folder, "httpd.conf"), "-DFOREGROUND"], { detached: true });
  let messages = "";
  child.stderr.on("data", (text) => {
    messages += text;
  });
  const ended = new Promise((resolve) => child.on("close", resolve));
  const stop = async () => {
    child.kill();
    await ended;
    rmSync(folder, { recursive: true, force: true });
  };
  while (!(await ask(free.url).catch(() => false))) {
    if (child.exitCode !== null) {
      await stop();
      throw new Error(`apache2 did not start: ${messages}`);
    }
    await sleep(50);
  }
  const serve = (text) => {
    const path = join(folder, "www/spec/.htaccess");
    writeFileSync(path, text);
    chmodSync(path, 0o644);
    return path;
  };
  return { base: `${free.url}/spec/`, serve, stop };
}
