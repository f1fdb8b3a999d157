// Small texts of each format that we read, ways to damage them, and a reading that goes as far as a command's would.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { diagnosticsOf } from "../../src/diagnostics/diagnostic.js";
import { formatDiagnostic } from "../../src/diagnostics/format.js";
import { readGrids } from "../../src/emit/sheets/crosswalk/read-grids.js";
import { parseDocument, takeFlaws } from "../../src/source/parse.js";
import { isRdfXml, parseRdfXml } from "../../src/source/rdf-xml.js";

const ANYWHERE = [..." \t\n\r\\\"',:-.0/#é\u00a0\u0301\0", "\r\n", " \n", "1", "a", "a ", "//", "http://a", "😀"];

function readDocument(text, syntax) {
  const document = parseDocument({ url: "file:///input", file: "input", text }, { syntax, lenient: true });
  const places = ["", "/name", "/list/1", "/list/2/a", "/last"].map((pointer) => document.place(pointer, "value"));
  const shown = places.map((place) => ({ severity: "info", code: "syntax", message: "here", ...place }));
  return { value: document.value, diagnostics: [...takeFlaws(document), ...shown] };
}

export const FORMATS = {
  json: {
    texts: ['{"name": "a\\nb", "list": [1.5e3, -20, {"a": null}],\n  "7": true,\n  "last": "http://a/b"}\n'],
    pieces: [...ANYWHERE, ..."[]{}e", '\\"', "\\u00e9", "1,", "[1,],", '"name":1,', '\n"name":1,', '"":{},', "1e9,"],
    read: (text) => readDocument(text, "json"),
  },
  yaml: {
    texts: [
      "# note\nname: &n 'a b'\nlist:\n  - 1.5e3\n  - \"x\"\n  - {a: *n, b: [0x1f]}\ntext: |\n  one\nlast: http://a/b\n",
      "base: &b {a: 1}\nlist: [12, two, {<<: *b}]\n? name\n: !!str 1\nlast: >-\n  one\n",
    ],
    pieces: [
      ...ANYWHERE,
      ..."[]{}?&*!|@%",
      ...["- ", "-\n", ": ", "? ", "#\n", "---\n", "name: 1\n", "  - 1\n", "*n,", "a: 1,", "<<: *b,", "[]: 1,", "&a "],
    ],
    read: (text) => readDocument(text, "yaml"),
  },
  csv: {
    texts: ['Property,Term,Note\nname,"dc:title","a ""b""\nc"\nlast,dc:date,\n', "sep=;\r\na;b\r\n1; 2\r\n"],
    pieces: [...ANYWHERE, ...";|\x1a\u200b", '""', '"a",', "a,b\n", '" '],
    async read(text, folder) {
      const [path, diagnostics] = [join(folder, "input.csv"), []];
      writeFileSync(path, text);
      return { value: await readGrids(path, "input", diagnostics), diagnostics };
    },
  },
  "rdf/xml": {
    texts: [
      `<?xml version="1.0"?>\n<!DOCTYPE r:RDF [<!ENTITY e "http://a/">]>
<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="http://a/">
<x:T r:about="&e;t"><x:p xml:lang="en">a</x:p><x:q r:parseType="Resource"><x:p r:resource="b"/></x:q></x:T></r:RDF>`,
    ],
    pieces: [
      ...ANYWHERE,
      ..."<>&=",
      ...["&e;", "&#10;", "<!--a-->", "xmlns:", ' xmlns:y="b"', "<x:p>a</x:p>", '<x:q r:parseType="Resource">', "../"],
    ],
    read: (text) => ({
      value: isRdfXml(text) ? parseRdfXml({ file: "input", text }, "http://a/").quads.length : undefined,
      diagnostics: [],
    }),
  },
};

/** One of a format's texts with a few pieces put in or cut out. The first piece is repeated to this length. */
export function damaged({ texts, pieces }, random, length = 1) {
  const text = random.pick(texts);
  const run = random.pick(pieces) + (random.next() < 0.2 ? random.pick(pieces) : "");
  const at = random.between(0, text.length);
  const ending = random.next() < 0.4 ? random.pick(pieces) : "";
  let rest = random.next() < 0.15 ? "" : text.slice(at + random.pick([0, 0, 1, 3]));
  if (random.next() < 0.3) {
    const cut = random.between(0, rest.length);
    rest = rest.slice(0, cut) + random.pick(pieces) + rest.slice(cut + 1);
  }
  return text.slice(0, at) + run.repeat(Math.ceil(length / run.length)) + ending + rest;
}

/** Throws for anything but a value or a diagnostic. */
export async function outcomeOf({ read }, text, folder) {
  const refusal = (thrown) => ({ isRefused: true, diagnostics: diagnosticsOf(thrown) });
  const outcome = await Promise.resolve()
    .then(() => read(text, folder))
    .catch(refusal);
  return { ...outcome, printed: outcome.diagnostics.map((it) => formatDiagnostic(it)) };
}
