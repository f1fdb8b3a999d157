import type { RegisterOptions } from "../register/open-register.js";
import type { Terminal } from "./terminal.js";

/** 0 fine; 1 a check found a fault. Wrong usage and unreadable input are thrown as `BblocksError`, and give 2. */
export type ExitCode = 0 | 1 | 2;

export interface OptionSpec {
  /** As commander writes them: "-o, --output <file>". */
  flags: string;
  help: string;
  choices?: readonly string[];
  /** Takes a whole number in this range. */
  range?: [min: number, max: number];
  /** May be given several times, and gives a list. */
  repeatable?: true;
}

export interface Invocation<Flags> {
  /** The positional arguments. */
  args: string[];
  flags: Flags;
  /** The options of every command, ready for the library. */
  common: RegisterOptions;
  terminal: Terminal;
}

/** Every spec is loaded for `--help`, so a command imports its library function inside `run`. */
export interface CommandSpec<Flags = never> {
  /** The name and the arguments: "resolve [name]". */
  usage: string;
  summary: string;
  options?: OptionSpec[];
  /** Command lines, each with what it does. */
  examples: [commandLine: string, effect: string][];
  run(invocation: Invocation<Flags>): Promise<ExitCode>;
}
