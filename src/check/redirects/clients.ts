import type { Htaccess } from "./htaccess.js";
import type { Pattern } from "./pattern.js";
import { fill, isHole, templatesOf, variedMatchesOf } from "./pattern-templates.js";
import { type Client, canonicalName, variablesIn } from "./variables.js";

const TOOL = "bblocks-kit";
const ANYTHING: Client = { accept: "*/*", userAgent: TOOL };
export const BROWSER: Client = {
  accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  userAgent: "Mozilla/5.0 (compatible; bblocks-kit)",
};
/** For a pattern such as `turtle` or `json$`, which spells no whole media type. */
const USUAL_TYPES = [
  "text/html",
  "application/json",
  "application/schema+json",
  "application/ld+json",
  "application/yaml",
  "text/turtle",
  "application/rdf+xml",
  "application/n-triples",
  "application/xml",
];
const MAX_CLIENTS = 100;

const isSendable = (value: string): boolean => /^[!-~]([ -~]*[!-~])?$/.test(value);

/** The patterns that a header is tested against: a list for each rule, and one for each `SetEnvIf`. */
function patternsOn(variable: string, { envRules, rules }: Htaccess): Pattern[][] {
  const reads = (input: string): boolean => variablesIn(input).some((name) => canonicalName(name) === variable);
  return [
    ...envRules.map(({ attribute, pattern }) => (canonicalName(`http:${attribute}`) === variable ? [pattern] : [])),
    ...rules.map(({ conditions }) => conditions.filter(({ input }) => reads(input)).map(({ pattern }) => pattern)),
  ].map((patterns) => patterns.filter((pattern) => pattern !== undefined));
}

/** The shortest texts that each way through a pattern matches. */
function plainMatchesOf(pattern: Pattern): string[] {
  return templatesOf(pattern).flatMap((template) => {
    const short = template.map((piece) => (isHole(piece) && piece.fillers.includes("") ? "" : piece));
    return [fill(short, 0), fill(template, 0)].find((text) => isSendable(text) && pattern.regex.test(text)) ?? [];
  });
}

function mediaTypesOf(pattern: Pattern): string[] {
  const matches = plainMatchesOf(pattern);
  const whole = matches.filter((text) => /^[\w*]+\/[\w*]/.test(text));
  const usual = USUAL_TYPES.filter((type) => pattern.regex.test(type));
  return whole.length > 0 ? whole : usual.length > 0 ? usual.slice(0, 1) : matches;
}

/** A client that takes anything, a browser, and one for each Accept header and user agent that the file looks for. */
export function clientsOf(htaccess: Htaccess): Client[] {
  const accepts = patternsOn("http_accept", htaccess).flat().flatMap(mediaTypesOf);
  const agents = patternsOn("http_user_agent", htaccess)
    .flat()
    .filter(({ regex }) => !regex.test(BROWSER.userAgent) && !regex.test(TOOL))
    .flatMap((pattern) => plainMatchesOf(pattern).slice(0, 1));
  return [
    ANYTHING,
    BROWSER,
    ...[...new Set(accepts)].filter((accept) => accept !== "*/*").map((accept) => ({ accept, userAgent: TOOL })),
    ...[...new Set(agents)].map((userAgent) => ({ ...ANYTHING, userAgent })),
  ].slice(0, MAX_CLIENTS);
}

/** `usual`, and stranger clients that may pass the file's conditions where those of `usual` do not. */
export function variedClientsOf(htaccess: Htaccess, usual: Client[]): Client[] {
  const groups = patternsOn("http_accept", htaccess);
  const together = groups.map((patterns) => patterns.flatMap((it) => mediaTypesOf(it).slice(0, 1)).join(", "));
  const accepts = new Set([
    ...usual.map(({ accept }) => accept),
    ...together,
    ...groups.flat().flatMap(variedMatchesOf),
  ]);
  const agents = new Set(usual.map(({ userAgent }) => userAgent));
  return [...agents].flatMap((userAgent) => [...accepts].map((accept) => ({ accept, userAgent })));
}

/** How a client is shown. */
export function describeClient({ accept, userAgent }: Client): string {
  if (userAgent === BROWSER.userAgent) return "(a browser)";
  return userAgent === TOOL ? accept : `(user agent ${userAgent})`;
}
