// A rename of the property that a register's shapes name most often, which changes most files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function commonestPath(source) {
  const counts = new Map();
  for (const name of readdirSync(join(source, "_sources"), { recursive: true }).filter((it) => it.endsWith(".shacl"))) {
    for (const [, term] of readFileSync(join(source, "_sources", name), "utf8").matchAll(/sh:path\s+(\w+:\w+)/g))
      counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** @param command and `afterBuild` make a case's `run` of a command line */
export function renameCases(source, { command, afterBuild }, P) {
  const term = commonestPath(source);
  const line = `rename term ${term} ${term}Anew --write`;
  const written = (run) => () => {
    const result = run();
    if (!/^changed /m.test(result.stdout)) throw new Error(`${line} changed nothing`);
    return result;
  };
  const cases = [
    { name: "`rename`, the commonest term", run: written(command(line)), base: P, target: 15 },
    { name: "`rename`, after a build", run: written(afterBuild(line)), base: P, target: 15 },
  ];
  return term ? cases : [];
}
