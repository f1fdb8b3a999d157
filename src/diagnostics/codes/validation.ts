export const VALIDATION_CODES = {} as const;
