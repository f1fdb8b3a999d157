import { cached, memoized } from "../cache.js";
import { type Diagnostic, diagnosticsOf, distinct, info, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { type Json, type JsonObject, member } from "../json/value.js";
import { describeFlaw } from "../rdf/jsonld/context-flaws.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import type { Origin } from "../schema/node.js";
import type { Block } from "./block.js";
import { type AnnotatedFile, annotatedFilesOf } from "./contexts/annotated-files.js";
import { type Annotated, assembleTerms, type FollowRef } from "./contexts/assemble.js";
import { EXTRA_TERMS, readTerms, type Terms } from "./contexts/definitions.js";
import { isKept, remainingFlaws, reviewAssembled } from "./contexts/review.js";
import { tidyContext } from "./contexts/tidy.js";
import type { WrittenContexts } from "./contexts/written.js";
import type { Register } from "./register.js";

export interface BlockContext {
  /** What `@context` holds. It names no other file. Missing where the block has no terms. */
  context?: JsonObject;
  /** With an error among them, some terms are missing. */
  diagnostics: Diagnostic[];
}

type Files = Map<ParsedDocument, AnnotatedFile>;

function annotatedAt(files: Files, { document, pointer }: Origin): Annotated {
  const { value = document.value, source } = files.get(document) ?? {};
  const start = source?.document === document ? "" : (source?.pointer ?? "");
  return { schema: valueAt(value, start + pointer), file: value };
}

function followerOf(files: Files, { references }: LinkedSchema): FollowRef {
  const targets = new Map<Json | undefined, Origin>();
  for (const { from, to } of references) {
    const { document, pointer } = from;
    // A stand-in has given way to the file behind it.
    if (!to || (files.get(document)?.source?.document ?? document) !== document) continue;
    targets.set(annotatedAt(files, { document, pointer: pointer.slice(0, pointer.lastIndexOf("/")) }).schema, to);
  }
  // A recursive schema follows each reference many times.
  const follow = memoized((target: Origin) => annotatedAt(files, target));
  return (holder) => {
    const target = targets.get(holder);
    return target && follow(target);
  };
}

/** The terms of a block's own context that lose to an inherited one, for want of a property in its own schema. */
function overridden({ value, source, written }: AnnotatedFile, terms: Terms): Diagnostic[] {
  const extra = readTerms(member(valueAt(value, source?.pointer ?? ""), EXTRA_TERMS));
  return [...extra].flatMap(([name, { keywords }]) => {
    const iri = terms.get(name)?.keywords["@id"];
    const home = written.contexts.findLast((it) => member(it.value, name) !== undefined);
    if (!home || iri === undefined || iri === (keywords["@id"] ?? iri)) return [];
    const hint = `to override it, list "${name}" under the properties of this block's schema`;
    const place = home.document.place(joinPointer(home.pointer, name));
    return info("term-overridden", `"${name}" stays ${iri}, as a schema that is referred to has it`, {
      ...place,
      hint,
    });
  });
}

/** The scoped terms of a block's own context that no annotation holds, and no other schema makes up for. */
function leftOut({ lost = [], written }: AnnotatedFile, terms: Terms): Diagnostic[] {
  return lost.flatMap(({ property, names }) => {
    const missing = names.filter((name) => !isKept(terms, name, property)).map((name) => `"${name}"`);
    const home = written.contexts.findLast((it) => member(it.value, property) !== undefined) ?? written.contexts[0];
    if (!home || missing.length === 0) return [];
    const message = `the context scoped to "${property}" loses ${missing.join(", ")}, as in the OGC pipeline`;
    const hint = `list each under the properties of "${property}" in this block's schema`;
    return warning("invalid-context", message, { ...home.document.place(joinPointer(home.pointer, property)), hint });
  });
}

async function assemble(
  register: Register,
  schema: LinkedSchema | undefined,
  own: AnnotatedFile,
): Promise<BlockContext> {
  const files: Files = new Map();
  for (const document of schema?.documents ?? [])
    files.set(document, document === schema?.document ? own : await annotatedFilesOf(register).ofDocument(document));
  const all = [...new Set([own, ...files.values()])];
  const diagnostics = distinct(all.flatMap((file) => file.diagnostics));
  // A file that a block gives by its address has that block's context, however it is reached.
  for (const [document, file] of [...files].reverse())
    if (file.source && file.source.document !== document) files.set(file.source.document, file);
  const root = schema
    ? annotatedAt(files, { document: schema.document, pointer: "" })
    : { schema: own.value, file: own.value };
  try {
    const { terms, prefixes } = assembleTerms(root, schema ? followerOf(files, schema) : () => undefined);
    const contexts = all.flatMap(({ written }) => written.contexts);
    const flaws = remainingFlaws(
      all.flatMap(({ context }) => context?.flaws ?? []),
      terms,
    );
    const atTop = (): Place | undefined => contexts[0]?.document.place(contexts[0].pointer);
    const told = [...diagnostics, ...flaws.map((flaw) => describeFlaw(flaw, flaw.home ? undefined : atTop()))];
    const assembled = tidyContext(terms, prefixes);
    const reviewed = assembled && reviewAssembled(assembled, [...files.keys()], contexts, told);
    return {
      context: reviewed?.context,
      diagnostics: distinct([
        ...told,
        ...(reviewed?.diagnostics ?? []),
        ...overridden(own, terms),
        ...leftOut(own, terms),
      ]),
    };
  } catch (thrown) {
    const faults = diagnosticsOf(thrown).map((fault) => ({ file: schema?.document.file, ...fault }));
    return { diagnostics: [...diagnostics, ...faults] };
  }
}

/** A block's `context.jsonld` or `ldContext`, then the file that its schema's `x-jsonld-context` names. */
export async function ownContextOf(register: Register, block: Block): Promise<WrittenContexts> {
  return (await annotatedFilesOf(register).ofBlock(block)).written;
}

/** Like `contextOf`, for a schema that is no block's. */
export async function contextOfSchema(register: Register, schema: LinkedSchema): Promise<BlockContext> {
  return assemble(register, schema, await annotatedFilesOf(register).ofDocument(schema.document));
}

const known = new WeakMap<Block, Promise<BlockContext>>();

/**
 * The one context of a block's documents, assembled as the OGC pipeline does it from the annotations of its schema
 * and of all that it refers to. A block without a schema has its own context. Never throws for a fault in the input.
 */
export function contextOf(register: Register, block: Block): Promise<BlockContext> {
  return cached(known, block, async () =>
    assemble(register, (await register.link(block)).schema, await annotatedFilesOf(register).ofBlock(block)),
  );
}
