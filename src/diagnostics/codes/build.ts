export const BUILD_CODES = {
  "output-clash": "A generated file would overwrite a source or another generated file.",
  "stale-file": "A generated file differs from what its sources give.",
  "missing-output": "A generated file has not been written.",
} as const;
