import { copyFileSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Side, sideOf } from "../../check/diff/side.js";
import { isError } from "../../diagnostics/diagnostic.js";
import { DEFAULT_SOURCES, localConfigPathOf } from "../../register/locate.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { readUrlMappings } from "../../register/url-mappings.js";
import { type GitFile, type GitRevision, tryToLink } from "../../source/git-revision.js";
import { isInside, relativePath } from "../../source/paths.js";
import { DocumentStore } from "../../source/store.js";

/** Large, and seldom a source. They are copied only if something turns out to be missing. */
const SELDOM_READ =
  /^(build|build-local)\/|(^|\/)node_modules\/|\/(resolvedSchema|[^/]*StructuredSchema)\.json$|\.(xlsx|docx|pptx|pdf|png|jpe?g|gif|svg|zip|gz|html|md|py)$/i;

/**
 * A register as it was in a commit, copied to a scratch folder.
 * @param root of the register in the working tree
 */
export async function revisionSide(
  revision: GitRevision,
  root: string,
  scratch: string,
  options: RegisterOptions,
): Promise<Side> {
  const { top, files } = revision;
  const localConfig = localConfigPathOf(root);
  const mappings = readUrlMappings(
    root,
    localConfig ? new DocumentStore(root).read(localConfig) : undefined,
    options.urlMap ?? {},
    [],
  );
  const within = (folder: string) => {
    const name = relativePath(top, folder);
    return ({ path }: GitFile): boolean => name === "" || path === name || path.startsWith(`${name}/`);
  };
  // A URL that is mapped into the repository means the files of that time.
  const tracked = Object.values(mappings).filter((folder) => isInside(top, folder) && files.some(within(folder)));
  const isWanted = [join(root, "vendor"), ...tracked.filter((folder) => !isInside(folder, root))].map(within);
  const isOwn = within(root);
  const likely = files.filter(
    (file) =>
      isWanted.some((test) => test(file)) ||
      (isOwn(file) && !SELDOM_READ.test(relativePath(root, join(top, file.path)))),
  );

  const open = (attempt: string, chosen: GitFile[]): Side => {
    const copy = join(scratch, attempt, basename(top));
    const copyOf = (path: string): string => join(copy, relativePath(top, path));
    // A commit from before the register began has no blocks.
    const sources = resolve(root, options.sources ?? DEFAULT_SOURCES);
    if (!files.some(within(sources))) mkdirSync(copyOf(sources), { recursive: true });
    revision.copy(
      chosen.filter(({ path }) => join(top, path) !== localConfig),
      copy,
    );
    if (localConfig) copyFileSync(localConfig, copyOf(localConfig));
    const present = Object.entries(mappings).filter(
      ([url, folder]) => existsSync(folder) || Object.hasOwn(options.urlMap ?? {}, url),
    );
    const urlMap = Object.fromEntries(
      present.map(([url, folder]) => [url, tracked.includes(folder) ? copyOf(folder) : folder]),
    );
    return sideOf(openRegister({ ...options, root: copyOf(root), sources: relativePath(root, sources), urlMap }));
  };

  const side = open("likely", likely);
  const links = await Promise.all(side.entries.map((entry) => entry.link()));
  const isIncomplete =
    side.register.imports.failures.length > 0 ||
    links.some(({ diagnostics }) =>
      diagnostics.some((it) => isError(it) && (it.code === "ref-unresolved" || it.code === "file-missing")),
    );
  if (!isIncomplete && !likely.some(({ isLink }) => isLink)) return side;
  // What lies beside the repository has no history here, and is read as it is now.
  mkdirSync(join(scratch, "whole"));
  for (const name of isIncomplete ? readdirSync(dirname(top)) : []) {
    if (name !== basename(top)) tryToLink(join(dirname(top), name), join(scratch, "whole", name));
  }
  return open("whole", files);
}
