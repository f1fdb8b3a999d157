import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * The name, version and licence text of each package that has code in a bundle.
 * @param others the folders of packages that are shipped beside it as they are
 */
export function noticesOf({ outputs }, others = []) {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path);
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders, ...others].map((folder) => {
    const read = (name) => readFileSync(resolve(root, folder, name), "utf8").replaceAll("\r\n", "\n");
    const { name, version, license } = JSON.parse(read("package.json"));
    const files = readdirSync(resolve(root, folder)).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.sort().map(read)].join("\n\n").trim();
  });
  const texts = [...new Set(notices)].sort().join(`\n\n${"-".repeat(72)}\n\n`);
  return `The scripts in this folder hold code of these packages.\n\n${texts}\n`;
}
