// Messages about one file that differ in a single name, as one sentence.
import { groupedBy } from "../../cache.js";
import type { Item } from "./diff-sections.js";

const LEAST_JOINED = 3;
const MAX_NAMES = 8;

/** Each form has the part that varies as its second group. */
const FORMS: [form: RegExp, sentence: (head: string, names: string, tail: string) => string, joint: string][] = [
  [
    /^(the property |)(`[^`]*`)(.* is (?:new|no longer declared|(?:now|no longer) required(?: in .*)?))$/,
    (head, names, tail) =>
      head.replace("property", "properties") + names + tail.replace(/ is (?=new$|no longer |now )/, " are "),
    "and",
  ],
  [/^(.* may (?:now|no longer) be )((?!.*(?:,| or| and) ).*)()$/, (head, names) => head + names, "or"],
];

function listed(names: string[], joint: string): string {
  const all = names.length > MAX_NAMES + 1 ? [...names.slice(0, MAX_NAMES), `${names.length - MAX_NAMES} more`] : names;
  return `${all.slice(0, -1).join(", ")} ${joint} ${all.at(-1)}`;
}

/** The same items, of which those that can be said together have the same message. */
export function joined(group: [Item, ...Item[]]): [Item, ...Item[]] {
  const messages = new Map<Item, string>();
  for (const [form, sentence, joint] of FORMS) {
    const matches = group.flatMap((item) => {
      const [, head = "", name, tail = ""] = form.exec(item.message) ?? [];
      return name ? { item, head, name, tail } : [];
    });
    for (const same of groupedBy(matches, (it) => `${it.item.places?.new?.file} ${it.head} ${it.tail}`).values()) {
      const names = [...new Set(same.map(({ name }) => name))];
      for (const { item, head, tail } of names.length < LEAST_JOINED ? [] : same)
        messages.set(item, sentence(head, listed(names, joint), tail));
    }
  }
  return group.map((it) => (messages.has(it) ? { ...it, message: messages.get(it), isJoined: true } : it)) as [Item];
}
