/** Texts that people know at sight. One of them says more than the pattern that it matches. */
const FAMILIAR = [
  "Some text",
  "https://example.org/page",
  "2026-01-31",
  "2026-01-31T12:00:00Z",
  "2026-01",
  "2026",
  "12:00:00",
  "2020-01-01/2026-01-31",
  "P1D",
  "name@example.org",
  "mailto:name@example.org",
  "10.1234/abcd",
  "https://doi.org/10.1234/abcd",
  "0000-0002-1825-0097",
  "https://orcid.org/0000-0002-1825-0097",
  "123e4567-e89b-12d3-a456-426614174000",
  "urn:example:thing",
  "text/csv",
  "1.0.0",
  "en",
  "en-GB",
];

/**
 * A text that matches a pattern, to show in its place.
 * @param examples the author's, which come first
 */
export function sampleFor(pattern: RegExp, examples: readonly string[] = []): string | undefined {
  return [...examples, ...FAMILIAR].find((text) => pattern.test(text));
}

export const textLike = (samples: readonly string[]): string =>
  samples.length > 0
    ? `text such as ${[...new Set(samples)].map((it) => `“${it}”`).join(" or ")}`
    : "text in the form that the profile asks for";
