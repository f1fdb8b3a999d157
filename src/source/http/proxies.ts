import { BlockList, isIP } from "node:net";
import { FetchFailure } from "./failure.js";

export interface ProxyChoice {
  url: URL;
  /** The variable that names it. Messages show this, since the URL may hold a password. */
  variable: string;
}

const firstSet = (...names: string[]): string | undefined =>
  names.flatMap((name) => [name.toLowerCase(), name]).find((name) => process.env[name]?.trim());

function isInRange(host: string, address: string, bits: number): boolean {
  const version = isIP(address);
  if (version === 0 || version !== isIP(host) || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const range = new BlockList();
  range.addSubnet(address, bits, family);
  return range.check(host, family);
}

/**
 * Reads `NO_PROXY` as curl does, since that is what administrators test it with. undici's own reader leaves out a
 * domain's subdomains and address ranges, and prints a warning on every run.
 */
function isExempt({ hostname, port, protocol }: URL): boolean {
  const bare = (name: string): string => name.replace(/^\*?\.|\.$|[[\]]/g, "");
  const host = bare(hostname);
  const entries = process.env[firstSet("NO_PROXY") ?? ""]?.toLowerCase().match(/[^\s,;]+/g) ?? [];
  return entries.some((entry) => {
    const [, address, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
    if (address) return isInRange(host, bare(address), Number(bits));
    const [, name = entry, onlyPort] = (isIP(entry) === 0 && /^(.+):(\d+)$/.exec(entry)) || [];
    if (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
    return name === "*" || host === bare(name) || (isIP(host) === 0 && host.endsWith(`.${bare(name)}`));
  });
}

/** The proxy that the environment names for a URL, if any. */
export function proxyFor(target: URL): ProxyChoice | undefined {
  const variable = target.protocol === "https:" ? firstSet("HTTPS_PROXY", "HTTP_PROXY") : firstSet("HTTP_PROXY");
  if (variable === undefined || isExempt(target)) return undefined;
  const written = (process.env[variable] as string).trim();
  const address = written.includes("://") ? written : `http://${written}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return { url: new URL(address), variable };
  const hint = "write http://HOST:PORT, with the special characters of a password percent-encoded";
  throw new FetchFailure(`${variable} is not the address of an http(s) proxy`, "unreachable", hint);
}
