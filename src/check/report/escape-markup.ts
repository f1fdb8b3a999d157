import { escapeMarkup } from "../../source/escape.js";

/** Text for a report in HTML or XML. A character that XML cannot hold becomes U+FFFD. */
export function escaped(text: string): string {
  const printable = text.replace(/\r\n?/g, "\n").replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  return escapeMarkup(printable, /[&<>"']/g);
}
