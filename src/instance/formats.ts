// The formats of JSON Schema that ajv-formats lacks, or reads otherwise than their RFCs do.
import { isHostName, isInternationalHostName, isIpv4, isIpv6 } from "./host-formats.js";

function isDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text)?.map(Number) ?? [];
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= ([31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0);
}

const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;
const MINUTES_A_DAY = 24 * 60;

/** RFC 3339, section 5.6. A leap second ends a day of UTC. */
function isTime(text: string): boolean {
  const [whole, hour, minute, second, sign, offsetHour = 0, offsetMinute = 0] = TIME.exec(text) ?? [];
  if (second !== "60") return whole !== undefined;
  const offset = (sign === "-" ? -1 : 1) * (Number(offsetHour) * 60 + Number(offsetMinute));
  return (Number(hour) * 60 + Number(minute) - offset + 1) % MINUTES_A_DAY === 0;
}

/** RFC 3339, appendix A: no unit is left out between two others. */
const DURATION =
  /^P(?:\d+W|(?=.)(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)?(?:T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S))?)$/;

/** What RFC 3987 adds to a URI's characters: anywhere, and in a query. */
const INTERNATIONAL = /(?![\p{Co}\p{NChar}\u{e0000}-\u{e0fff}])[\u00a0-\ud7ff\uf900-\uffef\u{10000}-\u{effff}]/gu;
const PRIVATE_USE = /\p{Co}/gu;
const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const AUTHORITY = /^(?:[\w.~!$&'()*+,;=%:-]*@)?(?:\[([^\]]*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;

/** RFC 3986. */
function isUri(text: string, mayBeRelative: boolean): boolean {
  const [, scheme, authority = "", ...rest] = PARTS.exec(text) ?? [];
  const [isAuthority, literal] = AUTHORITY.exec(authority) ?? [];
  return (
    (scheme === undefined ? mayBeRelative : /^[a-z][a-z\d+.-]*$/i.test(scheme)) &&
    isAuthority !== undefined &&
    (literal === undefined || isIpv6(literal) || /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i.test(literal)) &&
    rest.every((part = "") => !/[^\w.~!$&'()*+,;=%:@/?-]/.test(part)) &&
    !/%(?![\da-f]{2})/i.test(text)
  );
}

/** An IRI is a URI in which further characters may stand wherever an escape may. */
function isIri(text: string, mayBeRelative: boolean): boolean {
  const escaped = text
    .replace(INTERNATIONAL, "%20")
    .replace(/^([^?#]*\?)([^#]*)/, (_, start: string, query: string) => start + query.replace(PRIVATE_USE, "%20"));
  return isUri(escaped, mayBeRelative);
}

/** RFC 6570, section 2. Its errata allow an apostrophe. */
function isUriTemplate(text: string): boolean {
  const isVariable = (spec: string): boolean =>
    spec
      .replace(/(\*|:[1-9]\d{0,3})$/, "")
      .split(".")
      .every((name) => /^[\w%]+$/.test(name));
  const literals = text.replace(/\{[+#./;?&=,!@|]?([^{}]*)\}/g, (whole, list: string) =>
    list.split(",").every(isVariable) ? "" : whole,
  );
  const ascii = literals.replace(INTERNATIONAL, "").replace(PRIVATE_USE, "");
  return !/[^\w!#-/:;=?@[\]~]/.test(ascii) && !/%(?![\da-f]{2})/i.test(text);
}

/** RFC 5321, section 4.1.2. */
function isMailbox(text: string, isDomain: (name: string) => boolean): boolean {
  const at = text.lastIndexOf("@");
  const [local, domain] = [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
  const isLocal = local.startsWith('"')
    ? /^"[ !#-[\]-~]*"$/.test(local.replace(/\\[ -~]/g, ""))
    : local.split(".").every((atom) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom));
  const [, version, address] = /^\[(IPv6:)?(.*)\]$/i.exec(domain) ?? [];
  return isLocal && (address === undefined ? isDomain(domain) : (version ? isIpv6 : isIpv4)(address));
}

/** RFC 6531 allows any character beyond ASCII before the "@". */
function isInternationalMailbox(text: string): boolean {
  const at = Math.max(text.lastIndexOf("@"), 0);
  const local = text.slice(0, at).replace(/[^\p{ASCII}\p{Cs}]/gu, "a");
  return isMailbox(local + text.slice(at).normalize(), isInternationalHostName);
}

export const STANDARD_FORMATS = new Map<string, (text: string) => boolean>([
  ["date", isDate],
  ["time", isTime],
  ["date-time", (text) => /t/i.test(text.charAt(10)) && isDate(text.slice(0, 10)) && isTime(text.slice(11))],
  ["duration", (text) => DURATION.test(text)],
  ["uri", (text) => isUri(text, false)],
  ["uri-reference", (text) => isUri(text, true)],
  ["iri", (text) => isIri(text, false)],
  ["iri-reference", (text) => isIri(text, true)],
  ["uri-template", isUriTemplate],
  ["email", (text) => isMailbox(text, isHostName)],
  ["idn-email", isInternationalMailbox],
  ["hostname", isHostName],
  ["idn-hostname", isInternationalHostName],
  ["ipv4", isIpv4],
  ["ipv6", isIpv6],
  ["uuid", (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)],
]);
