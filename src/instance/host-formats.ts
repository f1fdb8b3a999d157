// Host names and IP addresses, as the formats of JSON Schema mean them.

export function isIpv4(text: string): boolean {
  const parts = text.split(".");
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) <= 255);
}

/** RFC 4291, section 2.2. An IPv4 address at the end stands for two groups. */
export function isIpv6(text: string): boolean {
  const lastColon = text.lastIndexOf(":");
  const inGroups = isIpv4(text.slice(lastColon + 1)) ? `${text.slice(0, lastColon + 1)}0:0` : text;
  const halves = inGroups.split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

const MAX_NAME_LENGTH = 253;

/** The platform's IDNA, which checks Punycode and joiners. The added label keeps digits from being read as an address. */
function asciiFormOf(name: string): string | undefined {
  const url = `http://${name}.a/`;
  return URL.canParse(url) ? new URL(url).hostname.slice(0, -2) : undefined;
}

/** RFC 1123, section 2.1, with the Punycode of RFC 5891. */
export function isHostName(text: string): boolean {
  const isLabel = (label: string): boolean =>
    /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label) && (!/^xn--/i.test(label) || asciiFormOf(label) !== undefined);
  return text.length <= MAX_NAME_LENGTH && text.split(".").every(isLabel);
}

/** RFC 5892: letters, marks and digits, and the signs that it lists as exceptions. */
const LABEL =
  /^(?!\p{M})(?:[\p{Ll}\p{Lo}\p{Lm}\p{Mn}\p{Mc}\p{Nd}A-Z\u06fd\u06fe\u0f0b\u3007\u00b7\u0375\u05f3\u05f4\u30fb-]|\p{Join_Control})+$/u;
/** What it forbids all the same, and its rules for the signs that may stand only beside certain others. */
const MISPLACED = [
  /^-|-$|^..--/u,
  /\u0640|\u07fa|\u302e|\u302f|[\u3031-\u3035\u303b]/,
  /(?<!l)\u00b7|\u00b7(?!l)/,
  /\u0375(?!\p{sc=Greek})/u,
  /(?<!\p{sc=Hebrew})[\u05f3\u05f4]/u,
  /^(?!.*[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}]).*\u30fb/u,
  /^(?=.*[\u0660-\u0669]).*[\u06f0-\u06f9]/,
];

/** RFC 5890, section 2.3.2.3. */
export function isInternationalHostName(text: string): boolean {
  if (text.length > 2 * MAX_NAME_LENGTH) return false;
  const labels = text.split(/[.\u3002\uff0e\uff61]/).map((label) => {
    if (/^\p{ASCII}*$/u.test(label)) return label;
    const isAllowed = LABEL.test(label) && !MISPLACED.some((rule) => rule.test(label));
    return (isAllowed && asciiFormOf(label)) || "";
  });
  return isHostName(labels.join("."));
}
