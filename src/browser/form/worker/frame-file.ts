import { cached } from "../../../cache.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { stringifyJson } from "../../../json/stringify.js";
import { type Json, member, stringsOf } from "../../../json/value.js";
import { KeyPath } from "../../../records/frame/declarations.js";
import { frameRecords } from "../../../records/frame/frame-records.js";
import { schemaOrgOf } from "../../../records/frame/namespaces.js";
import { graphSyntaxOf } from "../../../records/frame/syntax.js";
import { Target } from "../../../records/frame/target.js";
import { demandedAddresses } from "../../../records/frame/vocabulary.js";
import type { SchemaNode } from "../../../schema/node.js";
import { readDocument, withLine } from "../record.js";
import { checker } from "./check-record.js";
import { chooseProfiles } from "./choose-profiles.js";
import { loaderOf } from "./context-loader.js";
import type { FileToFrame, Framed } from "./messages.js";
import type { Profile, Profiles } from "./profiles.js";

/** A form edits one record at a time, and a harvest may hold thousands. */
const MAX_RECORDS = 100;

async function targetOf(profiles: Profile[], sparePrefixes: Record<string, string>): Promise<Target> {
  const [schemas, contexts, named]: [SchemaNode[], Json[], Record<string, Json[]>] = [[], [], {}];
  for (const profile of profiles) {
    const rules = await profile.rules();
    schemas.push(await profile.schema());
    contexts.unshift(...rules.contexts);
    Object.assign(named, rules.named);
  }
  const target = new Target({ schemas, contexts, sparePrefixes }, checker);
  const demanded = demandedAddresses(target.expected.member("@context")).flatMap((url) => member(named, url) ?? []);
  return demanded.length > 0
    ? new Target({ schemas, contexts: [...contexts, ...demanded], sparePrefixes }, checker)
    : target;
}

/** The records of a graph in any spelling, as `frame` writes them for the profiles that each declares. */
export async function frameFile({ setting, fileName, text }: FileToFrame, known: Profiles): Promise<Framed> {
  const { conformsToPath, prefixes } = setting;
  const own = await targetOf([known.own], prefixes);
  const targets = new Map([[known.own.checks.schema, Promise.resolve(own)]]);
  const choose = ({ value }: ParsedDocument): Promise<Target> => {
    const { profiles } = chooseProfiles(value, known, conformsToPath, checker);
    return cached(targets, profiles.map(({ checks }) => checks.schema).join(), () => targetOf(profiles, prefixes));
  };
  const uris = known.all.flatMap(({ demands }) => demands.flatMap((it) => [it.uri, ...it.alternatives]));
  const syntax = graphSyntaxOf(fileName, text);
  const source = { url: "file:///record", file: fileName, text };
  const found = frameRecords(syntax ? { source, syntax } : { document: readDocument(text) }, {
    target: known.own.demands.length > 0 ? choose : own,
    paths: [new KeyPath(conformsToPath).add(own.vocabulary, uris)],
    loader: loaderOf(await known.own.rules()),
    parseJson: (script) => readDocument(script.text),
    schemaOrg: schemaOrgOf([own.vocabulary]),
    fix: true,
  });
  const [records, notes]: [Framed["records"], Diagnostic[]] = [[], []];
  let hasMore = false;
  for await (const { document, diagnostics } of found) {
    hasMore = records.length === MAX_RECORDS;
    if (hasMore) break;
    notes.push(...diagnostics);
    const [label = `Record ${records.length + 1}`] = stringsOf(member(document?.value, "@id"));
    if (document) records.push({ label, text: stringifyJson(document.value) });
  }
  const rest = hasMore ? [`only its first ${MAX_RECORDS} records were read`] : [];
  return { records, notes: [...new Set(notes.map(withLine)), ...rest] };
}
