export const PUBLISHING_CODES = {} as const;
