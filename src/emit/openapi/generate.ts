import type { Generator } from "../generator.js";

export const generateOpenApi: Generator = () => ({ files: [], diagnostics: [] });
