import { jsonEqual } from "../../json/value.js";
import { quoted } from "../../reason/compare/edit.js";
import { requiredUris } from "../../register/conformance.js";
import type { SchemaNode } from "../../schema/node.js";
import type { DiffChange } from "./result.js";
import { lineOn } from "./side.js";
import type { BlockOn } from "./terms.js";

/** What should have told a block's users of a breaking change, and has stayed the same. */
export function unannounced(
  before: BlockOn,
  after: BlockOn,
  [oldRoot, newRoot]: [SchemaNode, SchemaNode],
): DiffChange[] {
  const changes: DiffChange[] = [];
  const { version } = after[1].metadata;
  if (version !== undefined && jsonEqual(version, before[1].metadata.version)) {
    const [old, now] = [before, after].map(
      ([side, { metadataDocument }]) => metadataDocument && lineOn(side, metadataDocument.place("/version")),
    );
    changes.push({ kind: "version", message: `the version is still ${quoted(version)}`, old, new: now });
  }
  const olds = requiredUris(before[0].register, oldRoot);
  const all = requiredUris(after[0].register, newRoot);
  const own = all.filter(({ block }) => block === after[1]);
  const news = own.length > 0 ? own : all;
  const [now] = news;
  const was = olds.find(({ uri }) => uri === now?.uri);
  if (now && was && news.every(({ uri }) => olds.some((it) => it.uri === uri))) {
    changes.push({
      kind: "conformance-uri",
      message: `the conformance URI is still ${quoted(now.uri)}`,
      old: lineOn(before[0], was.node.place(was.keyword)),
      new: lineOn(after[0], now.node.place(now.keyword)),
    });
  }
  return changes;
}
