import { memoized } from "../../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf, error, isError } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { joinPointer } from "../../json/pointer.js";
import { isObject } from "../../json/value.js";
import { isOfficialMetaSchema } from "./dialect.js";
import { followFragment, type Miss, movedFragment } from "./follow-fragment.js";
import type { SchemaLoader } from "./loader.js";
import { faultAsSchema } from "./no-schema.js";
import type { SchemaFile } from "./schema-file.js";
import { contentsOf, type Reading, type RefSite, type Resource, type Subschema } from "./subschema.js";
import { identifierIn, isRelative, resolveUri, respell, spellingsOfPath, splitFragment } from "./uri.js";

export function placeOfRef({ holder, written }: RefSite): Place {
  return holder.resource.document.place(joinPointer(holder.pointer, written), "value");
}

/** A reference on its way, with the two addresses that it may mean. */
interface Pending {
  site: RefSite;
  file: SchemaFile;
  fragment: string;
  /** By the standard: against the nearest `$id`. */
  uri: string | undefined;
  /** Against the file's own location, where that gives another address. */
  beside: string | undefined;
  /** The address came from the register, not from the file. */
  viaRegister?: true;
}

/** The same for every entry that leads to the reference. */
const addressesOf = memoized(
  ({ text, holder: { resource } }: RefSite): Pick<Pending, "fragment" | "uri" | "beside"> => {
    const uri = resolveUri(text, resource.uri);
    const moved = resource.besideUri !== resource.uri && isRelative(text);
    const beside = moved ? resolveUri(text, resource.besideUri) : undefined;
    return { fragment: splitFragment(text)[1], uri, beside: beside === uri ? undefined : beside };
  },
);

type Step = (pending: Pending) => boolean | Promise<boolean>;

/**
 * Finds the target of every reference that one entry leads to. Each entry is followed on its own, so that
 * what a `$id` means, and which faults count, never depend on what else the run has read.
 */
export class Reach {
  /** A string is the text to leave in place: an official meta-schema, or a reference that failed. */
  readonly targets = new Map<RefSite, Subschema | string>();
  /** The well-formed spelling of each reference that was written as a plain path, or leads into a composed schema. */
  readonly respelt = new Map<RefSite, string>();
  readonly files = new Set<SchemaFile>();
  readonly faults: Diagnostic[] = [];
  private readonly identified = new Map<string, [SchemaFile, Resource]>();
  private readonly visited = new Set<Subschema>();
  private readonly queued = new Set<RefSite>();
  private readonly unreached = new Map<ParsedDocument | undefined, Map<string, [SchemaFile, Resource]>>();
  private fresh: Pending[] = [];

  constructor(
    private readonly loader: SchemaLoader,
    private readonly fileOf: (document: ParsedDocument, inherited: Reading) => SchemaFile,
  ) {}

  /** All of the entry counts, its unused `$defs` too; of other files, only what is referred to. */
  async follow(entry: SchemaFile): Promise<void> {
    this.admit(entry);
    for (const { refs, faults } of entry.subschemas) this.enqueue(entry, refs, faults);
    // A later step is a weaker claim, tried only when the earlier ones can add no more files.
    const steps: Step[] = [
      (pending) => this.byStandard(pending),
      (pending) => this.byFileBeside(pending),
      (pending) => this.byPlainPath(pending),
      (pending) => this.byUnreachedId(pending),
      (pending) => this.byNetwork(pending),
    ];
    let waiting: Pending[] = [];
    for (let step = 0; waiting.length + this.fresh.length > 0; ) {
      const batch = [...waiting, ...this.fresh];
      this.fresh = [];
      const run = steps[step] ?? ((pending: Pending) => this.giveUp(pending));
      if (step === steps.length - 1) await this.prefetch(batch);
      waiting = [];
      for (const pending of batch) {
        const settled = run(pending);
        if (!(typeof settled === "boolean" ? settled : await settled)) waiting.push(pending);
      }
      step = waiting.length < batch.length ? 0 : step + 1;
    }
  }

  private admit(file: SchemaFile): void {
    if (this.files.has(file)) return;
    this.files.add(file);
    if (this.files.size > LIMITS.filesReached) {
      const message = `the references reach more than ${LIMITS.filesReached} files`;
      throw new BblocksError(error("limit-exceeded", message, { file: file.document.file }));
    }
    this.faults.push(...this.loader.faultsOf(file.document));
    // `$schema` governs the whole file, whichever part is used.
    this.faults.push(...file.root.faults.filter(({ code }) => code === "unsupported-dialect"));
    for (const [uri, resource] of file.resources) {
      if (uri !== file.document.url && !this.identified.has(uri)) this.identified.set(uri, [file, resource]);
      for (const anchored of resource.dynamicAnchors.values()) this.visit(file, anchored);
    }
  }

  private visit(file: SchemaFile, subschema: Subschema): void {
    if (this.visited.has(subschema)) return;
    this.visited.add(subschema);
    const { refs, faults } = contentsOf(subschema);
    this.enqueue(file, refs, faults);
  }

  /** A malformed part of somebody else's schema stops nothing. A file that is no schema at all still does. */
  private weighed(fault: Diagnostic, { document }: SchemaFile): Diagnostic {
    const isSlip = isError(fault) && fault.code === "invalid-schema" && isObject(document.value);
    if (!isSlip || !this.loader.isForeign(document)) return fault;
    const message = `${fault.message}; this is passed over, so records are not checked against it`;
    return { ...fault, severity: "warning", message, hint: "the file is not this register's: tell its authors" };
  }

  private enqueue(file: SchemaFile, refs: RefSite[], faults: Diagnostic[]): void {
    for (const fault of faults) this.faults.push(this.weighed(fault, file));
    for (const site of refs) {
      if (this.queued.has(site)) continue;
      this.queued.add(site);
      const { fragment, uri, beside } = addressesOf(site);
      this.fresh.push({ site, file, fragment, uri, beside });
    }
  }

  private byStandard(pending: Pending): boolean | Promise<boolean> {
    const { site, file, uri } = pending;
    if (uri === undefined) return false;
    const own = splitFragment(site.text)[0] === "" ? site.holder.resource : file.resources.get(uri);
    if (own) return this.settle(pending, file, own);
    if (uri.startsWith("file:") && !file.document.url.startsWith("file:") && !pending.viaRegister) {
      return this.fail(pending, { cause: "a fetched schema cannot refer to a local file" }, "ref-forbidden");
    }
    // Files that share a copied `$id` still mean the file at the path.
    if (uri.startsWith("file:") && this.loader.probe(uri) === "present") return this.open(pending, uri);
    const identified = this.identified.get(uri);
    if (identified) return this.settle(pending, ...identified);
    if (isOfficialMetaSchema(uri)) {
      const { fragment } = pending;
      this.targets.set(site, isRelative(site.text) || fragment ? `${uri}#${fragment}`.replace(/#$/, "") : site.text);
      return true;
    }
    if (uri.startsWith("bblocks:")) return this.openBlock(pending);
    const mapped = this.addresses(pending).find((url) => this.loader.probe(url) === "present");
    return mapped !== undefined && this.open(pending, mapped);
  }

  /** `//host/path` in a local file is https, unless http is mapped or the host is this machine. */
  private addresses({ site, uri }: Pending): string[] {
    if (uri === undefined) return [];
    if (!site.text.startsWith("//") || !site.holder.resource.uri.startsWith("file:")) return [uri];
    const plain = uri.replace(/^https:/, "http:");
    const isLoopback = /^http:\/\/(localhost|127\.[\d.]+|\[::1\])[:/]/.test(plain);
    return isLoopback || this.loader.probe(plain) === "present" ? [plain, uri] : [uri];
  }

  private byFileBeside(pending: Pending): boolean | Promise<boolean> {
    const { beside } = pending;
    return beside !== undefined && this.loader.probe(beside) === "present" && this.open(pending, beside);
  }

  private byPlainPath(pending: Pending): boolean | Promise<boolean> {
    const { site } = pending;
    for (const text of isRelative(site.text) ? spellingsOfPath(site.text) : []) {
      const url = resolveUri(text, site.holder.resource.besideUri);
      if (url === undefined || this.loader.probe(url) !== "present") continue;
      this.respelt.set(site, text);
      return this.open({ ...pending, fragment: splitFragment(text)[1] }, url);
    }
    return false;
  }

  /** A `$id` in a file that nothing has led to yet: another block, or a file named in an unused `$defs` entry. */
  private async byUnreachedId(pending: Pending): Promise<boolean> {
    const { uri, beside = "", site, file } = pending;
    if (uri === undefined) return false;
    // A root-relative `$id` tells nothing of where its file lies, so the files beside this one are tried too.
    const near = /^\/[^/]/.test(site.text) || /^file:/.test(uri) ? file.document : undefined;
    const index = this.unreached.get(near) ?? (await this.indexUnreached(site.holder.resource, near));
    this.unreached.set(near, index);
    const found = index.get(uri) ?? index.get(beside);
    return found !== undefined && this.settle(pending, ...found);
  }

  private async indexUnreached(reading: Reading, near?: ParsedDocument): Promise<Map<string, [SchemaFile, Resource]>> {
    const named = [...this.files]
      .filter(({ document }) => document.url.startsWith("file:"))
      .flatMap(({ subschemas }) => subschemas.flatMap(({ refs }) => refs))
      .map(({ text, holder }) => resolveUri(text, holder.resource.besideUri) ?? "");
    const index = new Map<string, [SchemaFile, Resource]>();
    for (const url of new Set([...named.filter((it) => it.startsWith("file:")), ...this.loader.knownSchemas(near)])) {
      // A fault in such a file counts only for those who reach it.
      const document = await this.loader.load(url).catch((thrown) => void diagnosticsOf(thrown));
      if (!document || !/\$id|draft-04/.test(document.text)) continue;
      const file = this.fileOf(document, reading);
      for (const [uri, resource] of file.resources) if (!index.has(uri)) index.set(uri, [file, resource]);
    }
    return index;
  }

  private remoteAddresses(pending: Pending): string[] {
    const all = pending.beside === undefined ? this.addresses(pending) : [...this.addresses(pending), pending.beside];
    return all.filter((url) => this.loader.probe(url) === "remote");
  }

  /** Fetches side by side, while targets are still settled in the written order. */
  private async prefetch(batch: Pending[]): Promise<void> {
    const urls = new Set(batch.flatMap((pending) => this.remoteAddresses(pending).slice(0, 1)));
    await Promise.allSettled([...urls].map((url) => this.loader.load(url)));
  }

  private async byNetwork(pending: Pending): Promise<boolean> {
    for (const url of this.remoteAddresses(pending)) {
      const failure = await this.loader.load(url).then(() => undefined, diagnosticsOf);
      if (failure?.[0]?.code !== "fetch-failed") return this.open(pending, url);
    }
    return false;
  }

  private async giveUp(pending: Pending): Promise<boolean> {
    const { site, uri, beside } = pending;
    const [remote] = this.remoteAddresses(pending);
    const absent = [beside, uri].find((url) => url !== undefined && this.loader.probe(url) === "absent");
    if (absent?.startsWith("file:") && remote === undefined && site.text.startsWith("/")) {
      return this.fail(pending, { cause: "no block's schema, and no file beside this one, has that $id" });
    }
    if (absent !== undefined) {
      const { cause, meant } = this.loader.explainAbsence(absent);
      const also = remote === undefined ? "" : `, and ${remote} cannot be fetched`;
      return this.fail(pending, {
        cause: cause + also,
        hint: didYouMean(meant && respell(site.text, site.holder.resource.besideUri, meant)),
      });
    }
    if (remote === undefined)
      return this.fail(pending, { cause: "it is no file or http(s) address, and no schema has that $id" });
    const [failure] = await this.loader.load(remote).then(() => [], diagnosticsOf);
    const cause = `${remote === site.text ? "it" : remote} ${failure?.message}`;
    const moved = await this.loader.findMoved(remote);
    const hint = didYouMean(moved && respell(site.text, site.holder.resource.uri, moved)) ?? failure?.hint;
    return this.fail(pending, { cause, hint }, "fetch-failed");
  }

  private async openBlock(pending: Pending): Promise<boolean> {
    const identifier = identifierIn(pending.site.text);
    let url: string;
    try {
      url = await this.loader.locateBlock(identifier);
    } catch (thrown) {
      const [failure] = diagnosticsOf(thrown);
      return this.fail(pending, { cause: failure?.message ?? "", hint: failure?.hint });
    }
    // From here on it is an ordinary address, which may be mapped or fetched.
    this.fresh.push({ ...pending, uri: url, beside: undefined, viaRegister: true });
    return true;
  }

  private async open(pending: Pending, url: string): Promise<boolean> {
    let document: ParsedDocument;
    try {
      document = await this.loader.load(url);
    } catch (thrown) {
      // The fault is in that file, and is told once, there.
      this.faults.push(...diagnosticsOf(thrown));
      this.targets.set(pending.site, pending.site.text);
      return true;
    }
    const file = this.fileOf(document, pending.site.holder.resource);
    return this.settle(pending, file, file.root.resource);
  }

  private settle(pending: Pending, file: SchemaFile, resource: Resource): boolean {
    this.admit(file);
    const { site } = pending;
    const moved = movedFragment(file, resource, pending.fragment, site);
    if (moved !== undefined)
      this.respelt.set(site, `${splitFragment(this.respelt.get(site) ?? site.text)[0]}#${moved}`);
    const target = followFragment(file, resource, moved ?? pending.fragment);
    if ("cause" in target) return this.fail(pending, target);
    if (target === file.root && file !== pending.file) {
      const fault = faultAsSchema(file.document, site.holder.pointer === "" ? "whole" : "part");
      if (fault) this.faults.push(fault);
    }
    this.targets.set(pending.site, target);
    this.visit(file, target);
    return true;
  }

  private fail({ site }: Pending, { cause, hint }: Miss, code: Diagnostic["code"] = "ref-unresolved"): boolean {
    const message = `cannot resolve ${site.written} "${site.text}": ${cause}`;
    this.faults.push(error(code, message, { ...placeOfRef(site), hint }));
    this.targets.set(site, site.text);
    return true;
  }
}
