/** JSON Forms reads these characters as steps of a path. Their full-width forms look the same and mean nothing. */
const FULL_WIDTH: Record<string, string> = { ".": "．", "[": "［", "]": "］" };
const MARK = "．";

/** The key under which a form keeps a property: its name, unless JSON Forms would misread that. */
export function fieldNameOf(name: string): string {
  // The empty name and "#" vanish from a scope, and typing under a whole number makes a list.
  if (/^(|#|\d+)$/.test(name)) return `${MARK}${name}`;
  return name.replace(/[.[\]]/g, (character) => FULL_WIDTH[character] as string);
}

/** On a field that is kept under another key: the property's real name. */
export const REAL_NAME = "x-name";
/** On a property whose `default` is filled in and not asked for. */
export const CONSTANT = "x-constant";
