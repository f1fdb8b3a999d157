export const SHEETS_CODES = {
  "workbook-unreadable": "A workbook is corrupt, has a password, or is no .xlsx file.",
  "workbook-locked": "A workbook is open in a spreadsheet program, read-only or protected.",
  "workbook-content": "A sheet that is to be replaced holds work that would be lost or displaced.",
  "sheet-left": "A workbook has table sheets that the schema no longer leads to.",
  "cell-cut": "A text is longer than a spreadsheet's cell can hold.",
  "tree-too-large": "A property tree does not fit a sheet at the chosen depth.",
  "tree-folded": "A property tree would be too long to read, so it shows each type once, with links to it.",
  "also-matched": "`--profile` matched other profiles too, less closely.",
  "crosswalk-columns": "A crosswalk has no column of properties, or none of terms.",
  "crosswalk-unmatched": "A row of a crosswalk names no property of the table.",
} as const;
