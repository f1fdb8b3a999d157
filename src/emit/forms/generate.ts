import type { Generator } from "../generator.js";

export const generateForms: Generator = () => ({ files: [], diagnostics: [] });
