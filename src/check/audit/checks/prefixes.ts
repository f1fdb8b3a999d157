import { isError } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { joinPointer } from "../../../json/pointer.js";
import { isObject, keysOf, member, stringsOf } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import { contextOf, ownContextOf } from "../../../register/context.js";
import { prefixesInSchema } from "../properties.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject, WalkedSample } from "../subject.js";

/** Schemes of IRIs that look like prefixed names. */
const SCHEMES = new Set("urn mailto tel doi ark info tag data did geo uuid hdl isbn file".split(" "));

interface Name {
  text: string;
  document: ParsedDocument;
  pointer: string;
  part: "key" | "value";
  isDefined(term: string): boolean;
}

function prefixOf(name: string): string | undefined {
  return /^([A-Za-z][\w.-]*):(?!\/\/)\S*$/.exec(name)?.[1];
}

/** The first use of each prefix that nothing declares. */
function undeclared({ survey }: Subject, names: Name[], home: string): AuditFinding[] {
  const found = new Map<string, AuditFinding>();
  for (const { text, document, pointer, part, isDefined } of names) {
    const prefix = prefixOf(text);
    if (prefix === undefined || found.has(prefix) || isDefined(prefix) || isDefined(text)) continue;
    const namespace = survey.namespaces.get(prefix);
    if (SCHEMES.has(prefix) && (part === "value" || prefix === "urn")) continue;
    const message = `the prefix "${prefix}" of "${text}" is declared in no context that applies here`;
    const hint = `declare ${namespace ? `"${prefix}": "${namespace}"` : "it"} in ${home}`;
    found.set(prefix, finding("prefix-undeclared", message, { ...document.place(pointer, part), hint }));
  }
  return [...found.values()];
}

/** The names of properties, and the classes that `@type` is to hold. */
function namesInSchema({ written }: Subject, isDefined: Name["isDefined"]): Name[] {
  return written.flatMap(({ document, pointer, value }) => {
    if (pointer.includes("/properties/@context")) return [];
    const keys = isObject(value.properties) ? keysOf(value.properties) : [];
    const names = keys.map(
      (text): Name => ({ text, document, pointer: joinPointer(pointer, "properties", text), part: "key", isDefined }),
    );
    if (!/\/properties\/@type(\/|$)/.test(pointer)) return names;
    const classes = ["const", "enum"].flatMap((keyword) =>
      stringsOf(value[keyword]).map(
        (text): Name => ({ text, document, pointer: joinPointer(pointer, keyword), part: "value", isDefined }),
      ),
    );
    return [...names, ...classes];
  });
}

function inSample(subject: Subject, { document, members, meanings }: WalkedSample): AuditFinding[] {
  const names: Name[] = [];
  for (const { name, value, pointer, holder } of members) {
    const here = meanings?.get(holder);
    if (!here) continue;
    const isDefined = (term: string): boolean => here.context.term(term) !== undefined;
    names.push({ text: name, document, pointer, part: "key", isDefined });
    // Any "x:y" is a legal identifier, so only a prefix that the register knows is taken for one.
    const isKnown = (text: string): boolean => subject.survey.namespaces.has(prefixOf(text) ?? ":");
    const values = name === "@type" ? stringsOf(value) : name === "@id" ? stringsOf(value).filter(isKnown) : [];
    names.push(...values.map((text): Name => ({ text, document, pointer, part: "value", isDefined })));
  }
  const isJsonLd = subject.survey.hasContexts || member(document.value, "@context") !== undefined;
  return isJsonLd ? undeclared(subject, names, 'context.jsonld or the example\'s "@context"') : [];
}

export async function checkPrefixes(subject: Subject): Promise<AuditFinding[]> {
  const { register, block, survey, samples } = subject;
  const found: AuditFinding[] = [...(await ownContextOf(register, block)).diagnostics];
  // What a schema that cannot be linked would inherit is not known.
  if (subject.link.diagnostics.some(isError)) return found;
  const { context, diagnostics } = await contextOf(register, block);
  if (diagnostics.some(isError)) return found;
  if (survey.hasContexts || survey.describesJsonLd) {
    // A definition may be used in any scope, so a term of any scope counts.
    const paths = [...new Meanings().termsOf(context).keys()];
    const terms = new Set([
      ...paths,
      ...paths.map((it) => it.replace(/.*\//, "")),
      ...Object.keys(prefixesInSchema(subject)),
    ]);
    found.push(
      ...undeclared(
        subject,
        namesInSchema(subject, (it) => terms.has(it)),
        "context.jsonld",
      ),
    );
  }
  for (const sample of samples) found.push(...inSample(subject, sample));
  return found;
}
