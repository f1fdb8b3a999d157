/** What `build` writes for each block, unless `kit.omit` names it. */
export const BLOCK_OUTPUTS = ["schema-json", "resolved", "structured", "forms"] as const;
export type BlockOutput = (typeof BLOCK_OUTPUTS)[number];

/** The JSON files that `kit.indent` applies to. */
export const INDENTED_OUTPUTS = [...BLOCK_OUTPUTS, "register"] as const;
export type IndentedOutput = (typeof INDENTED_OUTPUTS)[number];

/** What `build` also writes where `kit.outputs` names it. */
export const EXTRA_OUTPUTS = ["types", "validators", "openapi"] as const;
export type ExtraOutput = (typeof EXTRA_OUTPUTS)[number];
