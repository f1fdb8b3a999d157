import { entriesOf, isObject, type Json, member } from "../../json/value.js";
import { ActiveContext } from "./active-context.js";

/**
 * What each term of a context that names no other file stands for: an IRI or a keyword.
 * A term of a scoped context goes by its path, such as `links/type`. A reverse property's IRI starts with `^`.
 */
export function termIrisOf(context: Json | undefined): Map<string, string> {
  const iris = new Map<string, string>();
  const collect = (local: Json | undefined, outer: ActiveContext, path: string): void => {
    if (!isObject(local)) return;
    const active = outer.derive(local, local, "property", () => []);
    for (const [name, definition] of entriesOf(local)) {
      const term = active.term(name);
      if (term?.iri) iris.set(path + name, (term.isReverse ? "^" : "") + term.iri);
      else if (name === "@vocab" && active.vocab !== undefined) iris.set(path + name, active.vocab);
      collect(member(definition, "@context"), active, `${path}${name}/`);
    }
  };
  collect(context, new ActiveContext(undefined), "");
  return iris;
}
