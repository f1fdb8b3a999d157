import type { Block } from "../register/block.js";
import type { Register } from "../register/register.js";

const bare = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

/** 2 where the code is the name's last word ("labICPMS"), 1 where the name only ends with it ("labLAICPMS"), else 0. */
function fitOf(name: string, code: string): number {
  const fits = [name, name.replace(/[-_]?profile$/i, "")].map((stem) => {
    const start = [...stem].findIndex((_, index) => bare(stem.slice(index)) === bare(code));
    if (start < 0) return 0;
    const seam = stem.slice(Math.max(start - 1, 0), start + 1);
    return start === 0 || /\p{Ll}\p{Lu}|\p{Lu}\p{Ll}|[^\p{L}\p{N}]/u.test(seam) ? 2 : 1;
  });
  return Math.max(...fits);
}

/** The profiles that term codes mean: by `kit.term-codes`, else by the end of their names. Throws for a bad entry. */
export function profilesByTermCode(register: Register, codes: string[], profiles: Block[]): Block[] {
  const entries = Object.entries(register.settings.termCodes);
  const usable = codes.filter((code) => bare(code) !== "");
  const mapped = usable.flatMap((code) => {
    const [, name] = entries.find(([key]) => key === code) ?? entries.find(([key]) => bare(key) === bare(code)) ?? [];
    return name === undefined ? [] : register.find(name);
  });
  if (mapped.length > 0) return [...new Set(mapped)];
  const fits = profiles.map(({ name }) => Math.max(0, ...usable.map((code) => fitOf(name, code))));
  return profiles.filter((_, index) => fits[index] === Math.max(1, ...fits));
}
