export const SHAPES_CODES = {
  "shape-stricter": "The schema accepts a record that a shape refuses. The record comes with it.",
  "shape-selects-nothing": "The targets of a shape select no node in any example or sample, so it checks nothing.",
  "shape-undecided": "The search for a disagreement could not try all that it should have.",
  "shape-renamed": "Two files give one name to different shapes, so one has another name in the merged file.",
  "shapes-merge-differs": "The merged file may give other verdicts than its files do one by one.",
  "no-shapes": "No shapes apply to a block, or its schema and context give none.",
} as const;
