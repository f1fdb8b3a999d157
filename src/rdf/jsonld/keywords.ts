/** The keywords of a context itself, as against those of its terms. */
export const CONTEXT_KEYWORDS = "@base @direction @import @language @propagate @protected @version @vocab".split(" ");

const KEYWORDS = new Set([
  ...CONTEXT_KEYWORDS,
  ..."@container @context @graph @id @included @index @json @list @nest @none @prefix @reverse @set".split(" "),
  ..."@type @value @default @embed @explicit @omitDefault @requireAll".split(" "),
]);

export const isKeyword = (text: string): boolean => KEYWORDS.has(text);

/** JSON-LD reserves `@` followed by letters alone. A name such as `@iot.id` is an ordinary one. */
export function isReserved(text: string): boolean {
  return text[0] === "@" && (KEYWORDS.has(text) || /^@[a-z]+$/i.test(text));
}
