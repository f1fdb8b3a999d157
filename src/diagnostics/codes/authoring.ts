export const AUTHORING_CODES = {} as const;
