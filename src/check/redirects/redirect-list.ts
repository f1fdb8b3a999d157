import { groupedBy } from "../../cache.js";
import { printable } from "../../diagnostics/format.js";
import { describeClient } from "./clients.js";

/** One request, with what the rules answer. */
export interface Redirect {
  /** Only a path, from the folder of the .htaccess, where that folder's address is not known. */
  url: string;
  accept: string;
  userAgent: string;
  /** "none" where no rule answers; "unknown" where the answer rests on something that is not modelled. */
  status: number | "none" | "unknown";
  target: string | null;
  /** Of the rule that decides. */
  line: number | null;
  /** Whether a part of the URL is made up, because no block fits the pattern. */
  madeUp: boolean;
  /** With `live`: what the server answered. */
  live?: { status?: number; location?: string; failure?: string };
  /** With `follow`: how the target answered in the end. */
  followed?: { status?: number; location?: string; failure?: string };
  faults: string[];
}

const MAX_LABEL_WIDTH = 32;

function outcomeOf({ status, target, line, faults }: Redirect): string {
  const answer = status === "none" ? "no redirect" : [status, target].filter((it) => it !== null).join(" ");
  return answer + (line === null ? "" : `  (line ${line})`) + faults.map((fault) => `  FAULT: ${fault}`).join("");
}

function linesOf(group: Redirect[]): string[] {
  const [{ url, madeUp }] = group as [Redirect];
  const rows = group.map((redirect) => [describeClient(redirect), outcomeOf(redirect)] as const);
  const shown =
    new Set(rows.map(([, outcome]) => outcome)).size === 1 ? [["(any Accept)", rows[0]?.[1]] as const] : rows;
  const width = Math.min(MAX_LABEL_WIDTH, Math.max(...shown.map(([label]) => label.length)));
  return [
    url + (madeUp ? "  (made up)" : ""),
    ...shown.map(([label, outcome]) => `  ${label.padEnd(width)}  ${outcome}`),
  ];
}

/** Each URL, and under it a line for each client; one line where all get the same. */
export function formatRedirects(redirects: Redirect[]): string {
  return [...groupedBy(redirects, ({ url }) => url).values()]
    .flatMap(linesOf)
    .map((line) => `${printable(line)}\n`)
    .join("");
}
