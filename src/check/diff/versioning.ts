// Whether a block tells its users of a break.
import type { Json } from "../../json/value.js";
import { quoted } from "../../reason/compare/edit.js";
import { requiredUris } from "../../register/conformance.js";
import type { BlockPair } from "./block-pair.js";
import type { DiffChange } from "./result.js";
import { lineOn } from "./side.js";

export interface Versioning {
  /** What has changed with the break, in words. */
  announced?: string;
  /** Without that, what has stayed the same. */
  unchanged: DiffChange[];
}

/** The first number of a version, so that `v2.1` and `2` have the same. */
const majorOf = (version: Json | undefined): string | undefined =>
  typeof version === "string" || typeof version === "number" ? /0*(\d+)/.exec(String(version))?.[1] : undefined;

export function versioningOf({ blocks, roots }: BlockPair): Versioning {
  const [[oldSide, before], [newSide, after]] = blocks;
  const unchanged: DiffChange[] = [];
  const [was, is] = [before.metadata.version, after.metadata.version];
  if (was !== undefined && is !== undefined) {
    if (majorOf(was) && majorOf(is) && majorOf(was) !== majorOf(is))
      return { announced: `the version is now ${quoted(is)}, and was ${quoted(was)}`, unchanged: [] };
    const [old, now] = blocks.map(
      ([side, { metadataDocument }]) => metadataDocument && lineOn(side, metadataDocument.place("/version")),
    );
    const message =
      quoted(was) === quoted(is)
        ? `the version is still ${quoted(is)}`
        : `the version is now ${quoted(is)}, which is no new major version after ${quoted(was)}`;
    unchanged.push({ kind: "version", message, old, new: now });
  }
  const olds = requiredUris(oldSide.register, roots[0]);
  const all = requiredUris(newSide.register, roots[1]);
  // A block with a URI of its own goes by that, whatever happens to those of its parts.
  const own = all.filter(({ block }) => block === after);
  const news = own.length > 0 ? own : all;
  const come = news.find(({ uri }) => !olds.some((it) => it.uri === uri));
  const hadOwn = olds.some(({ block }) => block === before);
  const gone = olds.find(({ uri, block }) => (!hadOwn || block === before) && !all.some((it) => it.uri === uri));
  if (come && gone)
    return { announced: `the conformance URI is now ${quoted(come.uri)}, and was ${quoted(gone.uri)}`, unchanged: [] };
  const now = news.find((it) => olds.some(({ uri }) => uri === it.uri));
  const old = olds.find(({ uri }) => uri === now?.uri);
  if (now && old) {
    unchanged.push({
      kind: "conformance-uri",
      message: `the conformance URI is still ${quoted(now.uri)}`,
      old: lineOn(oldSide, old.node.place(old.keyword)),
      new: lineOn(newSide, now.node.place(now.keyword)),
    });
  }
  return { unchanged };
}
