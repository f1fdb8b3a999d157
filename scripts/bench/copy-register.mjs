import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const isGenerated = (path) => /Schema\.json$|\.xlsx$/.test(basename(path));

/** A copy with nothing generated. With `times`, the blocks stand that often, each set in a folder of its own. */
export function copyRegister(from, to, times = 1) {
  rmSync(to, { recursive: true, force: true });
  const copy = (source, target) => {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, readFileSync(source));
  };
  if (existsSync(join(from, "bblocks-config.yaml")))
    copy(join(from, "bblocks-config.yaml"), join(to, "bblocks-config.yaml"));
  for (const name of readdirSync(join(from, "_sources"), { recursive: true })) {
    const source = join(from, "_sources", name);
    if (isGenerated(name) || !statSync(source).isFile()) continue;
    for (let set = 0; set < times; set++) copy(source, join(to, "_sources", times > 1 ? `set${set}` : "", name));
  }
  return to;
}
