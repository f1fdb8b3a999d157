// The two language services behind VS Code's completion, given a register's settings as VS Code would give them.
import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parse } from "jsonc-parser";
import { onTestFinished } from "vitest";
import { getLanguageService, TextDocument } from "vscode-json-languageservice";
import { readText } from "../support/folders.js";

const require = createRequire(import.meta.url);
export const settingsOf = (root) => parse(readText(root, ".vscode/settings.json"));

/** A text with `|` for the cursor. */
function opened(root, file, marked) {
  const document = TextDocument.create(pathToFileURL(join(root, file)).href, "", 1, marked.replace("|", ""));
  return { document, position: document.positionAt(marked.indexOf("|")) };
}
const shown = (completions, hover) => ({
  labels: completions.items.map(({ label }) => label.replaceAll('"', "")),
  hover: JSON.stringify(hover?.contents ?? "").replaceAll("\\\\", ""),
});

export async function helpInJson(root, file, marked) {
  const service = getLanguageService({
    // It throws for an address that is no file.
    schemaRequestService: async (uri) => readFile(fileURLToPath(uri), "utf8"),
    workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
  });
  const uriOf = (url) => new URL(url, `${pathToFileURL(root).href}/`).href;
  service.configure({
    schemas: settingsOf(root)["json.schemas"].map(({ url, ...rest }) => ({ uri: uriOf(url), ...rest })),
  });
  const { document, position } = opened(root, file, marked);
  const tree = service.parseJSONDocument(document);
  const help = shown(
    await service.doComplete(document, position, tree),
    await service.doHover(document, position, tree),
  );
  return { ...help, problems: (await service.doValidation(document, tree)).map(({ message }) => message) };
}

/** Starts the real server, and gives a function like `helpInJson`. */
export async function yamlServer(root) {
  const { createMessageConnection } = createRequire(require.resolve("yaml-language-server"))(
    "vscode-languageserver/node",
  );
  const child = spawn(process.execPath, [require.resolve("yaml-language-server/bin/yaml-language-server"), "--stdio"]);
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });
  const yaml = {
    ...{ schemas: settingsOf(root)["yaml.schemas"], completion: true, hover: true, validate: true },
    ...{ schemaStore: { enable: false }, kubernetesCRDStore: { enable: false } },
  };
  const configured = new Promise((resolve) =>
    connection.onRequest("workspace/configuration", ({ items }) => {
      resolve();
      return items.map(({ section }) => (section === "yaml" ? yaml : {}));
    }),
  );
  connection.listen();
  const uri = pathToFileURL(root).href;
  const capabilities = { workspace: { configuration: true } };
  await connection.sendRequest("initialize", { rootUri: uri, workspaceFolders: [{ uri, name: "" }], capabilities });
  await connection.sendNotification("initialized", {});
  await configured;
  return async (file, marked) => {
    const { document, position } = opened(root, file, marked);
    const textDocument = { uri: document.uri, languageId: "yaml", version: 1, text: document.getText() };
    const validated = new Promise((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", (it) => it.uri === document.uri && resolve(it)),
    );
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    const problems = (await validated).diagnostics.map(({ message }) => message);
    const ask = (what) => connection.sendRequest(`textDocument/${what}`, { textDocument, position });
    return { ...shown(await ask("completion"), await ask("hover")), problems };
  };
}
