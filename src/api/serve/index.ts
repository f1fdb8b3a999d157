import { BblocksError, isError } from "../../diagnostics/diagnostic.js";
import { openRegister } from "../../register/open-register.js";
import { watchRegister } from "../../register/watch-register.js";
import { encodePath } from "../../source/paths.js";
import type { ServeOptions } from "./options.js";

export interface SiteServer {
  /** The front page. */
  url: string;
  close(): Promise<void>;
}

const DEFAULT_PORT = 8090;

/** `bblocks serve`. Resolves after the first build, also one that failed. */
export async function serve(options: ServeOptions = {}): Promise<SiteServer> {
  const { createServer } = await import("node:http");
  const { listen } = await import("../../serve/listen.js");
  const { Preview } = await import("../../serve/preview.js");
  const { Rebuilder } = await import("./rebuilder.js");
  // A wrong folder or setting is told at once, not watched.
  openRegister(options);

  const preview = new Preview();
  const rebuilder = new Rebuilder(preview, options);
  const { promise: firstBuild, resolve: begin } = withResolver();
  const server = createServer((request, response) => void firstBuild.then(() => preview.handle(request, response)));
  const origin = await listen(server, options.host ?? "127.0.0.1", options.port ?? DEFAULT_PORT);
  const closeServer = async (): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  };

  const watcher = await watchRegister(options, async (open, changed) => {
    try {
      const result = await rebuilder.rebuild(open, changed);
      options.onBuild?.(result);
    } catch (thrown) {
      if (!(thrown instanceof BblocksError)) throw thrown;
      preview.showErrors(thrown.diagnostics.filter(isError));
      options.onError?.(thrown);
    }
  }).catch(async (thrown) => {
    await closeServer();
    throw thrown;
  });
  begin();
  return {
    url: `${origin}/${encodePath(preview.basePath)}`,
    async close() {
      await watcher.close();
      await Promise.all([rebuilder.stop(), closeServer()]);
    },
  };
}

function withResolver(): { promise: Promise<void>; resolve(): void } {
  let resolve = (): void => undefined;
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
