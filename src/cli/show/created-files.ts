import { printable } from "../../diagnostics/format.js";
import type { Terminal } from "../terminal.js";

export function listFiles(terminal: Terminal, { created, updated }: Record<"created" | "updated", string[]>): void {
  for (const file of created) terminal.summary(`${terminal.paint("good", "created")} ${printable(file)}`);
  for (const file of updated) terminal.summary(`${terminal.paint("info", "updated")} ${printable(file)}`);
}
