import { posix } from "node:path";
import JSZip from "jszip";
import { BblocksError, error } from "../../../diagnostics/diagnostic.js";
import { describeBytes } from "../../../diagnostics/limits.js";
import { decodeUriPart } from "../../../schema/link/uri.js";
import { decodeText } from "../../../source/encoding.js";
import { parseXml, type XmlDocument, type XmlElement } from "./xml.js";

const MAX_UNPACKED_BYTES = 400 * 1024 * 1024;
/** No output depends on the clock. */
const FIXED_DATE = new Date(Date.UTC(2000, 0, 1));

export interface Relationship {
  id: string;
  /** The last segment of its type, such as "worksheet". */
  kind: string;
  type: string;
  /** The name of the part that it leads to. */
  part: string;
}

export function unreadable(file: string, cause: string, hint = "restore it, or name another file"): BblocksError {
  return new BblocksError(error("workbook-unreadable", `cannot be read as a workbook: ${cause}`, { file, hint }));
}

function refuseOtherFormats(bytes: Buffer, file: string): void {
  const start = bytes.toString("latin1", 0, 64);
  if (start.startsWith("PK")) return;
  if (start.startsWith("\xd0\xcf\x11\xe0")) {
    throw unreadable(
      file,
      "it is locked with a password, or is an old .xls file",
      "save it as .xlsx, with no password",
    );
  }
  if (start.startsWith("version https://git-lfs"))
    throw unreadable(file, "it is a Git LFS pointer", "run git lfs pull");
  throw unreadable(file, bytes.length === 0 ? "the file is empty" : "it is corrupt, or is no .xlsx file");
}

/** Counts what really comes out, since the sizes that a zip file states can be wrong. */
async function refuseOversized(zip: JSZip, file: string): Promise<void> {
  let total = 0;
  for (const entry of zip.filter((_, { dir }) => !dir)) {
    await new Promise((resolve, reject) => {
      const stream = entry.nodeStream().on("end", resolve).on("error", reject);
      stream.on("data", ({ length }: Buffer) => {
        total += length;
        if (total <= MAX_UNPACKED_BYTES) return;
        stream.pause();
        const message = `the workbook unpacks to over ${describeBytes(MAX_UNPACKED_BYTES)}`;
        reject(new BblocksError(error("limit-exceeded", message, { file })));
      });
    });
  }
}

export function relationshipsPartOf(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

/** The parts of an .xlsx file. Those that are not written keep their bytes. */
export class Archive {
  /** @param file the name to show in a diagnostic */
  constructor(
    readonly file: string,
    private readonly zip = new JSZip(),
  ) {}

  static async open(bytes: Buffer, file: string): Promise<Archive> {
    refuseOtherFormats(bytes, file);
    try {
      await refuseOversized(await JSZip.loadAsync(bytes), file);
      return new Archive(file, await JSZip.loadAsync(bytes, { checkCRC32: true }));
    } catch (thrown) {
      if (thrown instanceof BblocksError) throw thrown;
      throw unreadable(file, "it is corrupt or cut short");
    }
  }

  /** Part names ignore case. */
  private entry(part: string): JSZip.JSZipObject | undefined {
    return this.zip.file(part) ?? this.zip.filter((name) => name.toLowerCase() === part.toLowerCase())[0];
  }

  /** The names of its XML parts. */
  get parts(): string[] {
    return this.zip.filter((name) => /\.(xml|rels|vml)$/i.test(name)).map(({ name }) => name);
  }

  async text(part: string): Promise<string> {
    return (await this.entry(part)?.async("string")) ?? "";
  }

  has(part: string): boolean {
    return this.entry(part) !== undefined;
  }

  async xml(part: string, take?: (element: XmlElement, source: string) => boolean): Promise<XmlDocument> {
    const bytes = await this.entry(part)?.async("uint8array");
    if (!bytes) throw unreadable(this.file, `it is corrupt, or is no .xlsx file (it has no part ${part})`);
    try {
      // It is written back as UTF-8.
      const source = decodeText(bytes, this.file).replace(/^(<\?xml[^>]*)utf-16/i, "$1UTF-8");
      return parseXml(source, take && ((element) => take(element, source)));
    } catch (thrown) {
      throw unreadable(this.file, `its part ${part} is corrupt (${(thrown as Error).message})`);
    }
  }

  /** @param part "" for those of the file itself */
  async relationships(part: string): Promise<Relationship[]> {
    if (!this.has(relationshipsPartOf(part))) return [];
    const { root } = await this.xml(relationshipsPartOf(part));
    return root.children.map(({ attributes: { Id = "", Type = "", Target = "" } }) => ({
      id: Id,
      type: Type,
      kind: posix.basename(Type),
      part: posix.join("/", Target.startsWith("/") ? "" : posix.dirname(part), decodeUriPart(Target)).slice(1),
    }));
  }

  write(part: string, text: string): void {
    this.zip.file(this.entry(part)?.name ?? part, Buffer.from(text), { date: FIXED_DATE, createFolders: false });
  }

  bytes(): Promise<Uint8Array> {
    return this.zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
  }
}
