import { dirname, join } from "node:path";
import { cached, memoized } from "../cache.js";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { entriesOf, isObject, type Json, stringsOf } from "../json/value.js";
import { isFile } from "../source/read-file.js";
import { type Block, blockIdentified } from "./block.js";
import { declaredIn, isBlockUri } from "./declared.js";
import type { ImportedBlock } from "./imports.js";
import { usedByOpenApi } from "./open-api-block.js";
import { type FileReference, locationOf } from "./references.js";
import type { Register } from "./register.js";
import { CONTEXT, SHAPES } from "./wanted.js";

const SHAPE_FILES = ["rules.shacl", "shapes.shacl"];
const CONTEXT_FILE = "context.jsonld";

export interface OwnedFile extends FileReference {
  /** The block that it comes from, where an imported entry lists it as inherited. */
  ownerId?: string;
}

/** A block of this register or of another, with what it hands down to the blocks that use it. */
export interface Ancestor {
  /** Its identifier, or the address of its folder where no register lists it. */
  id: string;
  /** Set for a block of this register. */
  block?: Block;
  shapes: OwnedFile[];
  closures: FileReference[];
  context?: FileReference;
}

export interface Lineage {
  /** The block itself, then those that it depends on at any remove, nearest first. */
  ancestors: Ancestor[];
  diagnostics: Diagnostic[];
}

interface Member {
  ancestor: Ancestor;
  parents(diagnostics: Diagnostic[]): Promise<Member[]>;
  /** Whether one of its schema files is a published copy, which has the context written into it. */
  isAnnotated?(url: string): boolean;
}

/** A register.json lists shapes by the block that they come from. */
const namesIn = (value: Json | undefined): string[] =>
  isObject(value) ? Object.values(value).flatMap(stringsOf) : stringsOf(value);

class Family {
  private readonly members = new Map<unknown, Member>();
  private readonly owners = new Map<ParsedDocument, Promise<Member | undefined>>();

  constructor(private readonly register: Register) {}

  local(block: Block): Member {
    return cached(this.members, block, () => {
      const placeOf = (key: string) => (): Place => (block.metadataDocument as ParsedDocument).place(`/${key}`);
      const named = (key: string): FileReference[] =>
        namesIn(block.metadata[key])
          .filter((name) => !isBlockUri(name))
          .map((name) => ({ location: locationOf(this.register, block, name), namedAt: placeOf(key) }));
      const usual = (names: string[]): FileReference[] =>
        names.map((name) => ({ location: join(block.dir, name) })).filter(({ location }) => isFile(location));
      const ancestor = {
        id: block.identifier,
        block,
        shapes: [...usual(SHAPE_FILES), ...named("shaclShapes"), ...named("shaclRules")],
        closures: named("shaclClosures"),
        context: named("ldContext")[0] ?? usual([CONTEXT_FILE])[0],
      };
      const parents = async (diagnostics: Diagnostic[]): Promise<Member[]> => {
        const found = await this.referredToBy(block);
        for (const { identifier, pointer } of declaredIn(block.metadata)) {
          const parent = await this.identified(identifier);
          const message = `no block of this register or its imports is "${identifier}", so no shapes come from it`;
          if (parent) found.push(parent);
          else diagnostics.push(warning("shapes-not-inherited", message, block.metadataDocument?.place(pointer)));
        }
        for (const identifier of await usedByOpenApi(this.register, block)) {
          const parent = await this.identified(identifier);
          if (parent) found.push(parent);
        }
        return found;
      };
      return { ancestor, parents };
    });
  }

  /** The blocks that a block's own files refer to, and every foreign one that it reaches. */
  private async referredToBy(block: Block): Promise<Member[]> {
    const { register } = this;
    const { references } = await register.link(block);
    const documents = new Set(references.flatMap(({ to }) => to?.document ?? []));
    const found = (await register.uses(block)).map((used) => this.local(used));
    for (const document of documents) {
      const home = register.blockOf(document);
      const owner = home ? undefined : await this.foreignOwnerOf(document);
      if (owner) found.push(owner);
    }
    // A file outside every block can lead on to a block.
    return [...found, ...(await register.reaches(block)).map((reached) => this.local(reached))];
  }

  foreignOwnerOf(document: ParsedDocument): Promise<Member | undefined> {
    return cached(this.owners, document, () => this.ownerOf(document));
  }

  private async identified(identifier: string): Promise<Member | undefined> {
    const block = blockIdentified(this.register.blocks, identifier);
    if (block) return this.local(block);
    const imported = await this.register.imports.find(identifier);
    return imported && this.imported(imported);
  }

  private imported(imported: ImportedBlock): Member {
    const { identifier, entry, urlsOf } = imported;
    const files = (...keys: string[]): FileReference[] =>
      keys.flatMap((key) => urlsOf(namesIn(entry[key]))).map((location) => ({ location }));
    const shapesUnder = (key: string): OwnedFile[] => {
      const listed = entry[key];
      if (!isObject(listed)) return files(key);
      return entriesOf(listed).flatMap(([ownerId, names]) => urlsOf(names).map((location) => ({ location, ownerId })));
    };
    return cached(this.members, imported, () => ({
      ancestor: {
        id: identifier,
        shapes: ["shaclShapes", "shaclRules"].flatMap(shapesUnder),
        closures: files("shaclClosures"),
        context: files("sourceLdContext", "ldContext")[0],
      },
      isAnnotated: (url) => entry.sourceSchema !== undefined && !urlsOf(entry.sourceSchema).includes(url),
      parents: async () => {
        const parents = await Promise.all(declaredIn(entry).map((it) => this.identified(it.identifier)));
        return parents.flatMap((it) => it ?? []);
      },
    }));
  }

  /** The foreign block that a schema file belongs to. */
  private async ownerOf(document: ParsedDocument): Promise<Member | undefined> {
    const { url, path } = document;
    const isNamedLikeBlock = /\/schema\.(ya?ml|json)$/.test(url);
    const listed = await this.register.imports.withSchema(document);
    if (listed) return this.imported(listed);
    if (path !== undefined) {
      const isBlock = isNamedLikeBlock || isFile(join(dirname(path), "bblock.json"));
      return isBlock ? this.unlisted(url) : undefined;
    }
    return isNamedLikeBlock && url.includes("/_sources/") ? this.unlisted(url) : undefined;
  }

  /** A block that is reached by its address alone has the files that lie beside its schema. */
  private async unlisted(schemaUrl: string): Promise<Member> {
    const present = async (name: string): Promise<FileReference[]> => {
      const location = new URL(name, schemaUrl).href;
      return (await this.register.store.has(location, name === CONTEXT_FILE ? CONTEXT : SHAPES)) ? [{ location }] : [];
    };
    const [contexts, ...shapes] = await Promise.all([CONTEXT_FILE, ...SHAPE_FILES].map(present));
    const id = new URL(".", schemaUrl).href;
    const ancestor = { id, shapes: shapes.flat(), closures: [], context: contexts?.[0] };
    return cached(this.members, id, () => ({ ancestor, parents: async () => [] }));
  }
}

const lineages = new WeakMap<Block, Promise<Lineage>>();

const familyOf = memoized((register: Register): Family => new Family(register));

/** A block's own shapes, closures and context. Reads no file and follows nothing. */
export function ownFilesOf(register: Register, block: Block): Ancestor {
  return familyOf(register).local(block).ancestor;
}

/** The context that goes with a schema file of another register's block, unless the file is annotated already. */
export async function foreignContextOf(register: Register, schema: ParsedDocument): Promise<FileReference | undefined> {
  const owner = await familyOf(register).foreignOwnerOf(schema);
  return owner?.isAnnotated?.(schema.url) ? undefined : owner?.ancestor.context;
}

async function trace(register: Register, block: Block): Promise<Lineage> {
  const diagnostics: Diagnostic[] = [];
  const members = new Set([familyOf(register).local(block)]);
  for (const member of members) for (const parent of await member.parents(diagnostics)) members.add(parent);
  return { ancestors: [...members].map(({ ancestor }) => ancestor), diagnostics };
}

/** Follows `$ref` and the keys of `bblock.json` that name blocks, into other registers too. Never throws for a fault in the input. */
export function lineageOf(register: Register, block: Block): Promise<Lineage> {
  return cached(lineages, block, () => trace(register, block));
}
