const PARAMETER =
  "(?:(?:access|private|auth)[_-])?token|api[_-]?key|password|sig(?:nature)?|x-amz-(?:signature|credential|security-token)";
const SECRET_PARAMETER = new RegExp(`^(?:${PARAMETER})=`, "i");
const SECRET_IN_QUERY = new RegExp(`([?&](?:${PARAMETER})=)([^\\s&#"'<>]+)`, "gi");
/** A token often stands in the place of the user's name, so both are hidden. A URL taken for a path has one slash. */
const USER_AND_PASSWORD = /(https?:\/\/?|(?<![:\w/])\/\/)([^\s/"<>]+)(?=@)/gi;

/** A file may be one line of megabytes, and that line is the excerpt of each of its faults. */
const LONG_TEXT = 10_000;
let lastLong = { text: "", masked: "" };

/** A text with stars for the passwords and tokens of its URLs. It keeps its length, so that columns still hold. */
export function maskSecrets(text: string): string {
  if (text === lastLong.masked || text === lastLong.text) return lastLong.masked;
  const mask = (_: string, before: string, secret: string): string => before + "*".repeat(secret.length);
  const masked = /[:/]\//.test(text) ? text.replace(USER_AND_PASSWORD, mask).replace(SECRET_IN_QUERY, mask) : text;
  if (text.length > LONG_TEXT) lastLong = { text, masked };
  return masked;
}

/** The parts of a URL that hold a secret, as they are written, each with what may stand in its place. */
export function secretsIn(address: string): [secret: string, standIn: string][] {
  return [
    ...[...address.matchAll(USER_AND_PASSWORD)].map(([, , user]): [string, string] => [`//${user}@`, "//"]),
    ...[...address.matchAll(SECRET_IN_QUERY)].map(([all, name = ""]): [string, string] => [
      all.slice(1),
      name.slice(1),
    ]),
  ];
}

/** An http(s) URL as an output may hold it. One without a secret, and any other text, is given back as it is. */
export function withoutSecrets(address: string): string {
  if (!/^https?:\/\/.*[@?]/i.test(address) || !URL.canParse(address)) return address;
  const url = new URL(address);
  const parameters = url.search.slice(1).split("&");
  const open = parameters.filter((it) => !SECRET_PARAMETER.test(it));
  if (!url.username && !url.password && open.length === parameters.length) return address;
  return Object.assign(url, { username: "", password: "", search: open.join("&") }).href;
}
