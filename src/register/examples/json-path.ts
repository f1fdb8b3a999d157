import { joinPointer } from "../../json/pointer.js";
import { type Json, toPlainJson } from "../../json/value.js";

/** The library hands names over as a normalized path spells them. */
function unescaped(step: string | number): string | number {
  if (typeof step === "number") return step;
  return step.replace(/\\(u[\da-f]{4}|.)/gi, (sequence, name) => (name === "'" ? name : JSON.parse(`"${sequence}"`)));
}

/** The pointers of a JSONPath's matches, or what is wrong with the path. */
export async function selectByJsonPath(value: Json, path: string): Promise<{ pointers: string[]; fault?: string }> {
  const { exec } = await import("jsonpath-rfc9535");
  // The OGC pipeline's JSONPath also does without the leading `$`.
  const query = path
    .trim()
    .replace(/^(?=\[)/, "$")
    .replace(/^(?!\$)/, "$.");
  const pointers: string[] = [];
  try {
    exec(toPlainJson(value) as never, query, (_, steps) => {
      pointers.push(joinPointer("", ...steps.map(unescaped)));
    });
  } catch {
    return { pointers, fault: `${JSON.stringify(path)} is no JSONPath (RFC 9535), such as $.features[0]` };
  }
  return { pointers };
}
