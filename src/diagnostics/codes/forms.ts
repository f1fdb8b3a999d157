export const FORMS_CODES = {} as const;
