import { faultsOf } from "../../check/examples/baseline.js";
import type { CheckedExamples } from "../../check/examples/check-examples.js";
import type { BaselineFault } from "../../check/examples/result.js";
import type { Sweep } from "../../edit/rename/sweep.js";
import { member } from "../../json/value.js";
import type { Register } from "../../register/register.js";
import { relativePath } from "../../source/paths.js";
import type { Plan } from "./plan.js";

const FIELDS = ["block", "file", "code", "severity", "pointer", "message"] as const;

/** Rewrites each known fault as the changed register reports it. The two have the same faults, in the same order. */
export function followInBaselines(
  sweep: Sweep,
  plan: Plan,
  changed: Register,
  [before, after]: [CheckedExamples, CheckedExamples],
): void {
  if (sweep.baselines.length === 0 || plan.isFollowing) return;
  const { register } = sweep;
  const { root, sourcesDir, store } = register;
  const moved = (path: string, folder: string): string =>
    path === "" || /^\w+:/.test(path)
      ? path
      : relativePath(folder, plan.pathOf(store.pathNamed(`${folder}/${path}`))) || ".";
  const groupOf = ({ block, file, code, severity }: BaselineFault): string => [block, file, code, severity].join("\n");
  const keyOf = (fault: object): string => FIELDS.map((field) => (fault as BaselineFault)[field]).join("\n");
  // A baseline may have been made with --strict.
  const all = (it: Register, checked: CheckedExamples): BaselineFault[] => {
    const blocks = checked.blocks.map((block) => ({
      ...block,
      results: block.results.map((result) => ({ ...result, passed: false })),
    }));
    return [...faultsOf(it, { ...checked, blocks, strict: true }).values()];
  };
  const waiting = new Map<string, BaselineFault[]>();
  for (const fault of all(changed, after)) waiting.set(groupOf(fault), [...(waiting.get(groupOf(fault)) ?? []), fault]);
  const successors = new Map<string, BaselineFault | undefined>();
  for (const fault of all(register, before)) {
    const group = waiting.get(
      groupOf({ ...fault, block: moved(fault.block, sourcesDir), file: moved(fault.file, root) }),
    );
    successors.set(keyOf(fault), group?.shift());
  }
  for (const passage of sweep.baselines) {
    for (const [index, fault] of (member(passage.parsed?.value, "faults") as unknown as BaselineFault[]).entries()) {
      if (FIELDS.some((field) => typeof fault?.[field] !== "string")) continue;
      // One that is no longer found keeps its words.
      const now = successors.get(keyOf(fault)) ?? {
        ...fault,
        block: moved(fault.block, sourcesDir),
        file: moved(fault.file, root),
      };
      for (const field of FIELDS.filter((it) => now[it] !== fault[it])) {
        const { start, end } = passage.parsed?.span(`/faults/${index}/${field}`) ?? {};
        passage.replace(JSON.stringify(now[field]), start, end);
      }
    }
  }
}
