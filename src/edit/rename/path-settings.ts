import { valueAt } from "../../json/pointer.js";
import { configPathOf, overrideConfigPathOf } from "../../register/locate.js";
import type { Sweep } from "./sweep.js";

export interface PathSetting {
  name: string;
  keys: readonly string[];
  /** For each key, what puts another in its place. Missing where the setting has its default. */
  steps?: ((key: string) => void)[];
}

/** The settings that hold a path of keys into a record. */
export function pathSettingsOf({ register: { root, settings }, files }: Sweep): PathSetting[] {
  const configs = [overrideConfigPathOf(root), configPathOf(root)].flatMap(
    (path) => files.get(path ?? "")?.passage ?? [],
  );
  return Object.entries({ "conforms-to-path": settings.conformsToPath, "term-code-path": settings.termCodePath }).map(
    ([name, keys]) => {
      const pointer = `/kit/${name}`;
      const config = configs.find((it) => valueAt(it.parse("yaml")?.value, pointer) != null);
      if (!config) return { name, keys };
      const isList = Array.isArray(valueAt(config.parsed?.value, pointer));
      let end = 0;
      const steps = keys.map((key, index) => {
        const passage = config.stringAt(isList ? `${pointer}/${index}` : pointer);
        const start = passage.text.indexOf(key, isList ? 0 : end);
        end = start + key.length;
        return (other: string) => passage.replace(other, start, start + key.length);
      });
      return { name, keys, steps };
    },
  );
}
