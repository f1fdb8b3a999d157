import { basename } from "node:path";
import { replaceString } from "../../../edit/edit-values.js";
import { isObject, keysOf, stringsOf } from "../../../json/value.js";
import { isReserved } from "../../../rdf/jsonld/keywords.js";
import { hasSchema } from "../../../register/block.js";
import { type Example, readExample } from "../../../register/examples/index.js";
import type { SchemaNode } from "../../../schema/node.js";
import { possibleSchemas } from "../../../schema/query/in-place.js";
import { relativePath } from "../../../source/paths.js";
import { isFile, nearestPath } from "../../../source/read-file.js";
import { type Coverage, coverageOf, type Property, placeOfFirst, propertiesOf } from "../properties.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Sample, Subject } from "../subject.js";
import { isOpenApiPiece } from "./keywords.js";

export const isExample = ({ kind }: Example): boolean => kind === "example";

/** A file whose name differs in letter case alone is surely the one that was meant. */
function fixOfRef({ block, source, listed }: Example): AuditFinding["fix"] {
  const near = source && nearestPath(source.location);
  if (!listed || !near || !isFile(near) || near.toLowerCase() !== source.location.toLowerCase()) return undefined;
  return () => replaceString(listed.document, `${listed.pointer}/ref`, relativePath(block.dir, near));
}

/** `examples.yaml` against the files in the folder. */
export async function checkListing({ register, listing }: Subject): Promise<AuditFinding[]> {
  const found: AuditFinding[] = [...listing.diagnostics];
  const unlisted = listing.examples.filter((example) => isExample(example) && !example.listed);
  const listed = [
    ...listing.entries.flatMap(({ snippets }) => snippets),
    ...listing.examples.filter((it) => it.listed && !isExample(it)),
  ];
  for (const example of listed) {
    for (const fault of (await readExample(register, example)).diagnostics) {
      const hint = fault.hint ?? (unlisted[0] && `${unlisted[0].file} is in the folder, and is not listed`);
      if (fault.code === "file-missing")
        found.push({ ...fault, code: "example-ref-missing", hint, fix: fixOfRef(example) });
      else if (!example.format) found.push(fault);
    }
  }
  // A file that cannot be read may list anything.
  if (!listing.document && listing.diagnostics.length > 0) return found;
  for (const { file, source } of unlisted) {
    const cause = listing.document
      ? `${basename(listing.document.file)} does not list`
      : "the block has no examples.yaml to list";
    found.push(
      finding("example-unlisted", `${cause} ${file}, so the OGC pipeline neither checks nor shows it`, {
        file: register.store.nameOf(source?.location ?? ""),
        line: 1,
        column: 1,
        hint: `add an entry with a snippet "ref: ${file}"`,
      }),
    );
  }
  return found;
}

function isMinimal({ document: { value } }: Sample, root: SchemaNode): boolean {
  const required = possibleSchemas(root).flatMap((node) => stringsOf(node.data("required")));
  return !isObject(value) || keysOf(value).every((key) => isReserved(key) || required.includes(key));
}

/** Whether there are examples, a minimal and a complete one among them, and which properties none of them has. */
export function checkExampleCoverage(subject: Subject): { coverage?: Coverage; found: AuditFinding[] } {
  const { block, link, listing, register } = subject;
  if (!hasSchema(block) || subject.isLibrary || isOpenApiPiece(subject)) return { found: [] };
  const examples = listing.examples.filter(isExample);
  const place = listing.document?.place("") ?? { file: register.store.nameOf(block.dir) };
  const name = `example${block.name.replace(/^./, (letter) => letter.toUpperCase())}`;
  const found: AuditFinding[] = [];
  if (examples.length === 0 && listing.diagnostics.length === 0) {
    const hint = `add ${name}Minimal.json and ${name}Complete.json, and list them in examples.yaml`;
    found.push(finding("examples-missing", "this block has no example", { ...place, hint }));
  }
  if (!link.schema || !subject.isLinked) return { found };

  const { root } = link.schema;
  const properties = propertiesOf(subject);
  const samples = subject.samples.filter(({ example }) => isExample(example));
  const exercised = samples.map(({ members }) => new Set(members.flatMap(({ schemas }) => schemas)));
  const has = (used: Set<SchemaNode>, { nodes }: Property): boolean => nodes.some((node) => used.has(node));
  const uncovered = properties.filter((property) => !exercised.some((used) => has(used, property)));
  const coverage = coverageOf(properties, uncovered);
  if (examples.length === 0 || properties.length === 0) return { coverage, found };

  // An example counts by its name, or by being what the name would promise.
  const labels = examples.flatMap(({ file, title = "" }) =>
    [file, title].map((it) => it.toLowerCase().replace(block.name.toLowerCase(), "")),
  );
  const isNamed = (word: RegExp): boolean => labels.some((label) => word.test(label));
  if (!isNamed(/minimal/) && !samples.some((sample) => isMinimal(sample, root))) {
    const message = "no example is minimal, with the required properties only";
    found.push(finding("minimal-example-missing", message, { ...place, hint: `add ${name}Minimal.json` }));
  }
  if (!isNamed(/(?<!\bin)complete/) && !exercised.some((used) => properties.every((property) => has(used, property)))) {
    const message = "no example is complete, with every property";
    found.push(finding("complete-example-missing", message, { ...place, hint: `add ${name}Complete.json` }));
  }
  if (uncovered.length > 0) {
    const message = `the examples exercise ${coverage.percent}% of the properties; not exercised: ${coverage.uncovered.join(", ")}`;
    found.push(finding("example-coverage", message, placeOfFirst(subject, uncovered)));
  }
  return { coverage, found };
}
