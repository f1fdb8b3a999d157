/** What turns one text into another: `removed` characters from `at` on give way to `inserted`. */
export interface Splice {
  at: number;
  removed: number;
  inserted: string;
}

/** The one stretch in which two texts differ. */
export function spliceBetween(from: string, to: string): Splice {
  const shorter = Math.min(from.length, to.length);
  let [at, tail] = [0, 0];
  while (at < shorter && from[at] === to[at]) at++;
  while (at + tail < shorter && from[from.length - 1 - tail] === to[to.length - 1 - tail]) tail++;
  return { at, removed: from.length - at - tail, inserted: to.slice(at, to.length - tail) };
}

export const spliced = (text: string, { at, removed, inserted }: Splice): string =>
  text.slice(0, at) + inserted + text.slice(at + removed);
