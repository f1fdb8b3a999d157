import type { JsonObject } from "../../../json/value.js";

const PLACE = "^(\\S.*?)";
const FAULT = " (error|warning|info) ([a-z][a-z0-9-]*): (.*)$";

function matcher(owner: string, pattern: JsonObject): JsonObject {
  return {
    owner,
    source: "bblocks",
    // biome-ignore lint/suspicious/noTemplateCurlyInString: VS Code fills it in
    fileLocation: ["relative", "${workspaceFolder}"],
    pattern,
    // The lines that `build --watch` prints before and after each build.
    background: { activeOnStart: true, beginsPattern: "^Building", endsPattern: "^\\d+ blocks?\\b|^The build failed" },
  };
}

/**
 * A VS Code task that puts the faults of `build --watch` into the Problems list.
 * @param command "bblocks", with the options that every call needs
 */
export function watchTask(command: string): JsonObject {
  const atLine = {
    regexp: `${PLACE}:(\\d+)(?::(\\d+))?${FAULT}`,
    file: 1,
    line: 2,
    column: 3,
    severity: 4,
    code: 5,
    message: 6,
  };
  const ofFile = { kind: "file", regexp: `^([^\\s:][^:]*?)${FAULT}`, file: 1, severity: 2, code: 3, message: 4 };
  return {
    label: "bblocks: watch",
    type: "shell",
    command: `npx --no -- ${command} build --watch`,
    group: "build",
    isBackground: true,
    problemMatcher: [matcher("bblocks", atLine), matcher("bblocks-files", ofFile)],
  };
}
