export const EXPORTS_CODES = {} as const;
