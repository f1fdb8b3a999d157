import { toBytes } from "./bytes.js";
import type { Sample } from "./fill-templates.js";
import type { Rule } from "./htaccess.js";
import { templatesOf } from "./pattern-templates.js";
import { predict, runTest } from "./predict.js";
import { RuleSampler } from "./rule-sampler.js";
import type { Scene } from "./scene.js";
import { withinTimeLimit } from "./time-limit.js";

function samplesOfRule(scene: Scene, rule: Rule): Sample[] {
  if (!rule.pattern) return [];
  const sampler = new RuleSampler(scene, rule);
  const templates = rule.negated ? [[{ fillers: ["sample", "other"] }]] : templatesOf(rule.pattern);
  const seen = new Set<string>();
  return templates.flatMap((template) => {
    // One URL shows that a last slash is optional; a second one for each block would show no more.
    const key = JSON.stringify(template.at(-1) === "/" ? template.slice(0, -1) : template);
    const isNew = !seen.has(key);
    seen.add(key);
    const samples = withinTimeLimit(
      () => sampler.samples(template),
      () => rule.place,
    );
    return isNew ? samples : samples.slice(0, 1);
  });
}

/** The paths to ask for: the conformance URIs, and then those that each rule suggests. Each is there once. */
export function samplePaths(scene: Scene): Sample[] {
  const { htaccess, base, clients, conformancePaths } = scene;
  const ofUris = conformancePaths.map((path): Sample => ({ path: toBytes(path) }));
  const ofRules = htaccess.rules.map((rule) => ({ rule, samples: samplesOfRule(scene, rule) }));
  const all = [...ofUris, ...ofRules.flatMap(({ samples }) => samples)];
  const real = [...new Set(all.filter(({ variant }) => variant === undefined).map(({ path }) => path))];
  const isReached = (rule: Rule): boolean => {
    const limited = <T>(task: () => T): T => withinTimeLimit(task, () => rule.place);
    const reaches = (path: string): boolean =>
      clients.some((it) => predict(htaccess, base, path, it).rules.includes(rule));
    return limited(() => real.filter((path) => runTest(rule, path))).some((path) => limited(() => reaches(path)));
  };
  // Made-up text is of use only for a rule that nothing real comes to.
  const kept = ofRules.flatMap(({ rule, samples }) => {
    const whole = samples.filter(({ variant }) => variant === undefined);
    return whole.length < samples.length && isReached(rule) ? whole : samples;
  });
  const byPath = new Map<string, Sample>();
  for (const { path, variant } of [...ofUris, ...kept]) {
    if (!byPath.has(path) || variant === undefined) byPath.set(path, { path, variant });
  }
  return [...byPath.values()];
}
