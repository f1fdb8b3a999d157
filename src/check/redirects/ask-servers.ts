import { isFile, isFolder } from "../../source/read-file.js";
import type { DocumentStore } from "../../source/store.js";
import type { Case, CaseFault } from "./cases.js";
import { isRedirect } from "./predict.js";
import type { Prober, Reply } from "./prober.js";
import type { Scene } from "./scene.js";

export type OnProgress = (done: number, total: number) => void;

async function askAll<T>(
  items: T[],
  ask: (item: T) => Promise<Reply>,
  onProgress?: OnProgress,
): Promise<Map<T, Reply>> {
  let done = 0;
  const asked = items.map(async (item): Promise<[T, Reply]> => {
    const reply = await ask(item);
    onProgress?.(++done, items.length);
    return [item, reply];
  });
  return new Map(await Promise.all(asked));
}

function describeReply({ status, location, failure }: Reply): string {
  return failure ?? `answers ${status}${location === undefined ? "" : ` ${location}`}`;
}

function agrees(expected: Case, { status, location }: Reply, url: string): boolean {
  if (status === undefined) return false;
  const absolute = (it = ""): string => (URL.canParse(it, url) ? new URL(it, url).href : it);
  if (expected.status === "none") return status < 500 && !isRedirect(status);
  return status === expected.status && (!isRedirect(status) || absolute(location) === absolute(expected.location));
}

/** Sends each request whose answer can be predicted to the server of the rules. */
export async function compareLive(
  { base }: Scene,
  cases: Case[],
  prober: Prober,
  onProgress?: OnProgress,
): Promise<{ replies: Map<Case, Reply>; findings: CaseFault[] }> {
  const known = cases.filter(({ status }) => status !== "unknown");
  const replies = await askAll(known, ({ path, client }) => prober.ask(base.href + path, client), onProgress);
  const findings = [...replies].flatMap(([at, reply]): CaseFault[] => {
    if (agrees(at, reply, base.href + at.path)) return [];
    at.faults.push(`the server ${describeReply(reply)}`);
    const expected = at.status === "none" ? "no redirect" : [at.status, at.location].filter(Boolean).join(" ");
    return [{ at, message: `should give ${expected}, but the server ${describeReply(reply)}` }];
  });
  return { replies, findings };
}

/** Fetches each target once, except those with made-up text in them. A mapped one is looked for in its folder. */
export async function followTargets(
  { published }: Scene,
  cases: Case[],
  { prober, store }: { prober: Prober; store: DocumentStore },
  onProgress?: OnProgress,
): Promise<{ replies: Map<string, Reply>; findings: CaseFault[] }> {
  const real = cases.filter(({ target }) => target?.isWhole && /^https?:/i.test(target.url));
  const firstClients = new Map(real.toReversed().map(({ location = "", client }) => [location, client]));
  const ask = async (url: string): Promise<Reply> => {
    const mapped = store.pathOf(url);
    if (mapped !== undefined) return { status: isFile(mapped) || isFolder(mapped) ? 200 : 404 };
    return prober.follow(url, firstClients.get(url) as Case["client"]);
  };
  const replies = await askAll([...new Set(real.map(({ location = "" }) => location))], ask, onProgress);
  const findings = real.flatMap((at): CaseFault[] => {
    const reply = replies.get(at.location ?? "") ?? {};
    const { status = 0 } = reply;
    const isViewerPage = status === 404 && published?.isViewerPage(published.pathOf(at.location ?? "") ?? "");
    if ((status >= 200 && status < 300) || isViewerPage) return [];
    at.faults.push(`the target ${describeReply(reply)}`);
    return [{ at, message: `leads to ${at.location}, which ${describeReply(reply)}` }];
  });
  return { replies, findings };
}
