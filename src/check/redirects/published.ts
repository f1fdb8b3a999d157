import { join, posix } from "node:path";
import { cached } from "../../cache.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import {
  pageFolderOf,
  publishedFolders,
  publishedPathOf,
  REGISTER_JSON,
  REPORT_HTML,
  REPORT_JSON,
} from "../../emit/published-layout.js";
import { type Block, generatedPathsOf, hasSchema } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { listFolder } from "../../source/read-file.js";
import { fromBytes, unescapeBytes } from "./bytes.js";

const FORM_FILES = ["schema.json", "uischema.json", "data.json"];

/** The folder that the OGC pipeline gives a block under `build/annotated` and its like. */
export function pipelineFolderOf({ identifier }: Block): string {
  return identifier.split(".").slice(1).join("/");
}

/** What a build, the site or the OGC pipeline publishes for a block, whether or not it is on disk now. */
function generatedFor(register: Register, block: Block): string[] {
  const [page, folder] = [pageFolderOf(block), pipelineFolderOf(block)];
  const documents = [
    `${page}/index.html`,
    `build/generateddocs/markdown/${folder}/index.md`,
    `build/generateddocs/json-full/${folder}/index.json`,
    `build/annotated/${folder}/context.jsonld`,
  ];
  if (!hasSchema(block)) return documents;
  const oas30 = register.settings.downcompileOas30 ? ["schema-oas3.0.json", "schema-oas3.0.yaml"] : [];
  const annotated = ["schema.json", "schema.yaml", "resolvedProperties.json", ...oas30];
  const form = [`${page}/form.html`, ...FORM_FILES.map((name) => `build/jsonforms/${block.path}/${name}`)];
  return [
    ...documents,
    ...Object.values(generatedPathsOf(block)).flatMap((file) => publishedPathOf(register, file) ?? []),
    ...annotated.map((name) => `build/annotated/${folder}/${name}`),
    ...(block.isProfile ? form : []),
  ];
}

/** What lies under a register's base URL. Paths are relative to it, and letter case counts, as it does on the web. */
export class Published {
  private readonly generated = new Map<string, Set<string>>();
  private readonly listings = new Map<string, Set<string>>();

  /** @param baseUrl ends with a slash */
  constructor(
    private readonly register: Register,
    readonly baseUrl: string,
  ) {
    const ofBlocks = register.blocks.flatMap((block) => generatedFor(register, block));
    for (const file of ["index.html", REGISTER_JSON, REPORT_HTML, REPORT_JSON, ...ofBlocks]) {
      for (let path = file; path !== "."; path = posix.dirname(path)) {
        const folder = posix.dirname(path);
        this.generated.set(folder, (this.generated.get(folder) ?? new Set<string>()).add(posix.basename(path)));
      }
    }
  }

  /** Undefined for an address elsewhere. */
  pathOf(url: string): string | undefined {
    if (!URL.canParse(url)) return undefined;
    const [target, base] = [new URL(url), new URL(this.baseUrl)];
    const decoded = ({ pathname }: URL): string => fromBytes(unescapeBytes(pathname)).replace(/\/{2,}/g, "/");
    const isUnder = target.host === base.host && `${decoded(target)}/`.startsWith(decoded(base));
    return isUnder ? decoded(target).slice(decoded(base).length) : undefined;
  }

  /** Whether a path lies where only blocks and their generated files do. */
  isAboutBlocks(path: string): boolean {
    const folders = ["bblock", ...publishedFolders(this.register).map((folder) => folder.path)];
    return folders.some((folder) => path.startsWith(`${folder}/`));
  }

  /** A block's page, which the OGC viewer draws from its site's 404 page. */
  isViewerPage(path: string): boolean {
    return this.register.blocks.some((block) => pageFolderOf(block) === path.replace(/\/$/, ""));
  }

  /** Every file of a block's folder, and every generated one. */
  files(): string[] {
    const folders = this.register.blocks.flatMap(({ dir }) => publishedPathOf(this.register, dir) ?? []);
    return [...new Set([...folders, ...this.generated.keys()])]
      .flatMap((folder) => [...this.namesIn(folder)].map((name) => posix.join(folder, name)))
      .filter((path) => this.namesIn(path).size === 0);
  }

  /** Undefined if the path names something. Otherwise, the near miss where there is one. */
  missing(path: string): { hint?: string } | undefined {
    let folder = ".";
    for (const name of path.split("/").filter(Boolean)) {
      const names = this.namesIn(folder);
      // Static hosts serve page.html at page as well.
      if (!names.has(name) && !names.has(`${name}.html`)) {
        const hasFragment = name.includes("#");
        return { hint: hasFragment ? 'Apache escapes "#" unless the rule has [NE]' : didYouMean(nearest(name, names)) };
      }
      folder = posix.join(folder, name);
    }
    return undefined;
  }

  private namesIn(folder: string): Set<string> {
    return cached(this.listings, folder, () => {
      const within = publishedFolders(this.register).find(({ path }) => `${folder}/`.startsWith(`${path}/`));
      const dir = within ? join(within.dir, folder.slice(within.path.length)) : join(this.register.root, folder);
      return new Set([...listFolder(dir), ...(this.generated.get(folder) ?? [])]);
    });
  }
}
