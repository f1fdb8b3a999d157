const MB = 1024 * 1024;

/** What docs/limits.md states. Each is far above what real registers need. */
export const LIMITS = {
  fileBytes: 32 * MB,
  /** One graph that is framed, which may hold thousands of records. */
  graphBytes: 128 * MB,
  graphTriples: 1_000_000,
  responseBytes: 32 * MB,
  /** Levels of lists and objects in one file. */
  nestingDepth: 256,
  /** Values that YAML aliases may add to one file. */
  aliasedValues: 200_000,
  filesReached: 5000,
  /** Subschemas that one entry may reach, counting a copy for each `$dynamicRef` scope. */
  subschemas: 500_000,
  redirects: 10,
  parallelFetches: 8,
  /** For the shapes on one document. */
  checkSeconds: 5,
  /** For a schema's patterns on one document. */
  patternSeconds: 2,
} as const;

export function describeBytes(bytes: number): string {
  if (bytes >= MB) return `${Number((bytes / MB).toFixed(1))} MB`;
  return bytes >= 1024 ? `${Math.round(bytes / 1024)} KB` : `${bytes} bytes`;
}
