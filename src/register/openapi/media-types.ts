/** Names that mean one format. */
const ALIASES = new Map([["application/prs.coverage+json", "application/vnd.cov+json"]]);

function parse(text: string): { essence: string; parameters: Map<string, string> } {
  const [essence = "", ...rest] = text.toLowerCase().replace(/[\s"]/g, "").split(";");
  const pairs = rest.map((it): [string, string] => [it.replace(/=.*/, ""), it.replace(/^[^=]*=/, "")]);
  return { essence: ALIASES.get(essence) ?? essence, parameters: new Map(pairs.filter(([key]) => key !== "charset")) };
}

export const isRange = (mediaType: string): boolean => parse(mediaType).essence.includes("*");

export const isJson = (mediaType: string): boolean => /[/+]json$/.test(parse(mediaType).essence);

/** A parameter counts only where both have it. */
export function sameMediaType(a: string, b: string): boolean {
  const [one, other] = [parse(a), parse(b)];
  const agrees = ([key, value]: [string, string]): boolean => (other.parameters.get(key) ?? value) === value;
  return one.essence === other.essence && [...one.parameters].every(agrees);
}

export function isInRange(mediaType: string, range: string): boolean {
  const [type] = parse(range).essence.split("/");
  return isRange(range) && (type === "*" || type === "" || parse(mediaType).essence.startsWith(`${type}/`));
}

/** Whether the schema under a key of `content` holds for a JSON body of this media type. */
export function describesJson(key: string, mediaType: string): boolean {
  return sameMediaType(key, mediaType) || (isJson(mediaType) && isInRange(mediaType, key));
}
