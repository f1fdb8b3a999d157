const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text for HTML or XML: by default for content, or for an attribute in double quotes. */
export function escapeMarkup(text: string, characters = /[&<>"]/g): string {
  return text.replace(characters, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** The regular expression that matches just this text. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
