export const ZARR_CODES = {
  "zarr-link": "A node names a pyramid level or a grid mapping that does not exist, or its dimensions do not fit.",
  "zarr-convention": "A node declares a convention that no block describes, or another version of it.",
} as const;
