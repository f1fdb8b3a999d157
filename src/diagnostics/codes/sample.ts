export const SAMPLE_CODES = {
  "sample-not-found": "The search found no record, or fewer than were asked for. The schema may still have some.",
  "sample-fault": "The one fault of a record from `sample --invalid`, at the rule that it breaks.",
} as const;
