import { spawn } from "node:child_process";
import { join } from "node:path";
import { PROJECT } from "./folders.js";

export const CLI = join(PROJECT, "dist/cli/bblocks.cjs");

/** Starts the real command. `output` grows while it runs; `until` waits for a pattern in what has not been awaited. */
export function startCli(args, { cwd = process.env.BBLOCKS_TEST_FOLDER, env = {}, input = "", nodeFlags = [] } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, CLI, ...args], {
    cwd,
    env: { ...process.env, GITHUB_ACTIONS: "", ...env },
  });
  const output = { stdout: "", stderr: "" };
  let unread = "";
  let onText = () => {};
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      unread += text;
      onText();
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const ended = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
  const until = (pattern) =>
    new Promise((resolve, reject) => {
      onText = () => {
        const match = pattern.exec(unread);
        if (!match) return;
        unread = unread.slice(match.index + match[0].length);
        onText = () => {};
        resolve(match);
      };
      onText();
      ended.then(() => reject(new Error(`the command ended before ${pattern}:\n${output.stdout}${output.stderr}`)));
    });
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  return { child, output, ended, until, stop };
}

/** Resolves to `{ code, stdout, stderr }`. */
export const runCli = (args, options) => startCli(args, options).ended;
