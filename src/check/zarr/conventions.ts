import { type Diagnostic, diagnosticsOf, error, isError, warning } from "../../diagnostics/diagnostic.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { valueAt } from "../../json/pointer.js";
import { isObject, type Json, member, stringsOf } from "../../json/value.js";
import type { ZarrNode } from "../../records/read-zarr-store.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { SCHEMA } from "../../register/wanted.js";
import { type LinkResult, tolerateUnresolved } from "../../schema/link/linker.js";
import { loadPackage } from "../../source/load-package.js";

/** A convention keeps its UUID from version to version, so the addresses count first. */
const KEYS = ["schema_url", "spec_url", "uuid"];

/** The values that a schema's file fixes for those keys, as "key value". */
function namesIn(value: Json): string[] {
  if (Array.isArray(value)) return value.flatMap(namesIn);
  if (!isObject(value)) return [];
  const own = KEYS.flatMap((key) =>
    ["const", "enum"]
      .flatMap((keyword) => stringsOf(valueAt(value, `/properties/${key}/${keyword}`)))
      .map((it) => `${key} ${it}`),
  );
  return [...own, ...Object.values(value).flatMap(namesIn)];
}

interface Convention {
  name: string;
  link: LinkResult;
  /** Its schema's own address. */
  url?: string;
}

/** Checks nodes against the blocks of the conventions that they declare. A store's addresses are never fetched. */
export class Conventions {
  /** About the blocks that were used. */
  readonly diagnostics = new Set<Diagnostic>();
  private readonly known = new Map<string, Convention>();
  private readonly schemas: SchemaChecker;

  private constructor(
    private readonly register: Register,
    formats: boolean | undefined,
  ) {
    this.schemas = new SchemaChecker(loadPackage, { formats });
  }

  static async open(register: Register, formats?: boolean): Promise<Conventions> {
    const conventions = new Conventions(register, formats);
    for (const block of register.blocks) await conventions.learn(block);
    return conventions;
  }

  private async learn(block: Block): Promise<void> {
    const location = block.schemaPath ?? block.schemaUrl;
    const source =
      location &&
      (await this.register.store.load(location, { wanted: SCHEMA }).catch((thrown) => void diagnosticsOf(thrown)));
    if (!source) return;
    const urls = [...stringsOf(member(source.value, "$id")), ...stringsOf(block.schemaUrl)];
    const names = [...urls.map((url) => `schema_url ${url}`), ...namesIn(source.value)].filter(
      (it) => !this.known.has(it),
    );
    if (names.length === 0) return;
    const convention = { name: block.name, link: await this.register.link(block), url: urls[0] };
    for (const name of names) this.known.set(name, convention);
  }

  /** The block that a declaration names, or else the schema at its address if that is mapped to a folder. */
  private async find(declared: Json): Promise<Convention | undefined> {
    const [exact, ...others] = KEYS.map((key) => this.known.get(`${key} ${member(declared, key)}`));
    const [url] = stringsOf(member(declared, "schema_url"));
    if (exact || !url || !/^https?:/.test(url) || !this.register.store.pathOf(url))
      return exact ?? others.find(Boolean);
    const mapped = {
      name: stringsOf(member(declared, "name"))[0] ?? url,
      link: await this.register.linkFile(url),
      url,
    };
    this.known.set(`schema_url ${url}`, mapped);
    return mapped;
  }

  /** @param forced a block that applies whatever the node declares */
  async check({ document }: ZarrNode, forced?: Block): Promise<{ names: string[]; diagnostics: Diagnostic[] }> {
    const diagnostics: Diagnostic[] = [];
    if (!document) return { names: [], diagnostics };
    const applied = new Map<string, Convention>(
      forced ? [[forced.name, { name: forced.name, link: await this.register.link(forced) }]] : [],
    );
    const written = valueAt(document.value, "/attributes/zarr_conventions") ?? [];
    for (const [index, declared] of (Array.isArray(written) ? written : [written]).entries()) {
      const pointer = `/attributes/zarr_conventions/${index}`;
      const details = { ...document.place(pointer), pointer };
      const [url] = stringsOf(member(declared, "schema_url"));
      const convention = await this.find(declared);
      if (!convention) {
        const name = [...KEYS, "name"].flatMap((key) => stringsOf(member(declared, key)))[0] ?? "that it names";
        const hint = "add a block with its schema, or map its schema_url to a folder";
        diagnostics.push(
          error("zarr-convention", `no block describes the convention ${name}, so it is not checked`, {
            ...details,
            hint,
          }),
        );
        continue;
      }
      applied.set(convention.name, convention);
      if (url && this.known.get(`schema_url ${url}`) !== convention) {
        const message = `the node declares ${url}, and is checked against another version, ${convention.url ?? convention.name}`;
        diagnostics.push(warning("zarr-convention", message, details));
      }
    }
    for (const { name, link } of applied.values()) {
      // A reference that cannot be followed counts only for a node whose data reaches it.
      const ofLink = link.schema ? tolerateUnresolved(link.diagnostics) : link.diagnostics;
      for (const it of ofLink) this.diagnostics.add(it);
      const unchecked = (cause: string): Diagnostic =>
        error("not-checked", `not checked against ${name}: ${cause}`, document.place(""));
      try {
        if (link.schema && !ofLink.some(isError)) diagnostics.push(...this.schemas.check(link.schema.root, document));
        else diagnostics.push(unchecked("its schema cannot be read"));
      } catch (thrown) {
        diagnostics.push(...diagnosticsOf(thrown).map(({ message }) => unchecked(message)));
      }
    }
    return { names: [...applied.keys()], diagnostics };
  }
}
