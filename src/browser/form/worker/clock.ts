import type { Reply } from "./messages.js";

export const reply = (message: Reply<object>): void => postMessage(message);

/** The time that something takes to load does not count against a check's limit. */
export async function loading<Value>(load: () => Promise<Value>): Promise<Value> {
  reply("loading");
  try {
    return await load();
  } finally {
    reply("working");
  }
}
