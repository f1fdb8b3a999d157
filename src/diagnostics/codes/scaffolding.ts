export const SCAFFOLDING_CODES = {} as const;
