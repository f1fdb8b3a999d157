export const INIT_CODES = {
  "left-as-is": "`init` found a file or a script that differs from its own, and did not change it.",
  "not-in-clone":
    "A fresh clone would lack a file that the workflow needs: git ignores it, or it lies outside the repository.",
  "kit-not-listed": "`init` does not know where others can install bblocks-kit from, so package.json lacks it.",
  "settings-added": "`init` set `kit.indent` or `kit.omit` from the files that the register commits.",
  "baseline-made": "`init` listed the examples' present faults, so that its workflow fails only for new ones.",
} as const;
