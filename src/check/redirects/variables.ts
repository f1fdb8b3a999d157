import type { EnvRule } from "./htaccess.js";

/** The headers by which requests differ. */
export interface Client {
  accept: string;
  userAgent: string;
}

/** Thrown where a prediction comes to something that is not modelled. */
export class Unknowable extends Error {}

const PARTS_OF_BASE: Record<string, (base: URL) => string> = {
  http_host: ({ host }) => host,
  server_name: ({ hostname }) => hostname,
  server_port: ({ port, protocol }) => port || (protocol === "https:" ? "443" : "80"),
  https: ({ protocol }) => (protocol === "https:" ? "on" : "off"),
  request_scheme: ({ protocol }) => protocol.slice(0, -1),
  request_method: () => "GET",
  http_referer: () => "",
  http_cookie: () => "",
};
const ALIASES: Record<string, string> = {
  "http:accept": "http_accept",
  "http:user-agent": "http_user_agent",
  "http:host": "http_host",
};
const REFERENCE = /\\(.)|([$%])(\d)|%\{([^}]*)\}/gs;

/** The one spelling, in lower case, of a variable that has several. */
export function canonicalName(variable: string): string {
  const name = variable.toLowerCase();
  return Object.hasOwn(ALIASES, name) ? (ALIASES[name] as string) : name;
}

export function isKnownVariable(variable: string): boolean {
  const name = canonicalName(variable);
  return (
    /^(env:|http:|(http_accept|http_user_agent|request_uri|query_string)$)/.test(name) ||
    Object.hasOwn(PARTS_OF_BASE, name)
  );
}

/** The name inside each `%{...}`. */
export function variablesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].flatMap((match) => match[4] ?? []);
}

/** What the rules can ask about one request, for one round through the file. */
export class Variables {
  query = "";
  /** Whether anything was asked that other clients or other addresses of the server may answer otherwise. */
  isSituational = false;
  /** Null for a value that cannot be told. */
  private env = new Map<string, string | null>();

  constructor(
    private readonly base: URL,
    private readonly client: Client,
    public uri: string,
  ) {}

  get(variable: string): string {
    const name = canonicalName(variable);
    if (name === "http_accept") return this.client.accept;
    if (name === "http_user_agent") return this.client.userAgent;
    if (name === "request_uri") return this.uri;
    if (name.startsWith("env:")) {
      const value = this.env.get(name.slice("env:".length));
      if (value === null) throw new Unknowable();
      return value ?? "";
    }
    this.isSituational = true;
    return name === "query_string" ? this.query : (PARTS_OF_BASE[name]?.(this.base) ?? "");
  }

  /** Replaces `$1` from the rule's match, `%1` from the last condition's, and `%{NAME}`. */
  expand(text: string, ofRule: readonly string[], ofCondition: readonly string[]): string {
    return text.replace(REFERENCE, (_, escaped?: string, sign?: string, digit?: string, variable = "") => {
      if (sign) return (sign === "$" ? ofRule : ofCondition)[Number(digit)] ?? "";
      return escaped ?? this.get(variable);
    });
  }

  /** A name that starts with "!" is removed. */
  set(name: string, value: string | null): void {
    if (name.startsWith("!")) this.env.delete(name.slice(1).toLowerCase());
    else this.env.set(name.toLowerCase(), value);
  }

  applyEnvRule({ attribute, pattern, assignments }: EnvRule): void {
    const input = this.attribute(attribute);
    const match = pattern && input !== null ? pattern.regex.exec(input) : undefined;
    if (match === null) return;
    for (const assignment of assignments) {
      const [, name = "", value = ""] = /^([^=]*)=?(.*)$/s.exec(assignment) ?? [];
      const expanded = value.replace(/\\([$&])|\$(\d)/g, (_, escaped, digit) => escaped ?? match?.[digit] ?? "");
      if (match) this.set(name, value === "" ? "1" : expanded);
      else this.set(name.replace(/^!/, ""), null);
    }
  }

  private attribute(name: string): string | null {
    if (name === "request_uri" || name === "request_method") return this.get(name);
    const value = this.env.get(name);
    return value === undefined ? this.get(`http:${name}`) : value;
  }

  /** Apache takes a path that was rewritten within the server as a new request, and renames its variables. */
  restartAt(uri: string): void {
    this.uri = uri;
    this.env = new Map([...this.env].map(([name, value]) => [`redirect_${name}`, value]));
    this.set("REDIRECT_STATUS", "200");
  }
}
