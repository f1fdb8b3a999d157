import type { Generator } from "../generator.js";

export const generateTypes: Generator = () => ({ files: [], diagnostics: [] });
