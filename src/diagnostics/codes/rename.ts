export const RENAME_CODES = {
  "name-not-found": "What is to be renamed stands nowhere, or the block does not declare that key.",
  "name-taken": "The new name is in use. As a warning: a text mentions it already.",
  "not-renamed": "A place that stays as it is, and may need a change by hand.",
  "rename-unsafe":
    "The changed register would have a new fault, or an example another verdict or graph. Nothing is written.",
  "not-rebuilt": "Generated files that a rename does not make anew.",
  "change-undone": "A change of many files was stopped half way, and this run has undone it.",
  "journal-left": "A change of many files is under way, or was stopped and cannot be undone.",
} as const;
