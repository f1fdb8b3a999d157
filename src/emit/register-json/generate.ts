import type { Generator } from "../generator.js";

export const generateRegisterJson: Generator = () => ({ files: [], diagnostics: [] });
