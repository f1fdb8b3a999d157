import { expect, it } from "vitest";
import { currentSurface } from "./surface.js";

// A line of the pinned file may be added (`vitest -u`), but never changed or removed: users depend on each.
it("the exported names and the commands' flags are the released ones", async () => {
  const lines = Object.entries(currentSurface()).flatMap(([owner, names]) => [
    owner,
    ...names.map((name) => `${owner}: ${name}`),
  ]);
  await expect(`${lines.sort().join("\n")}\n`).toMatchFileSnapshot("released-surface.txt");
});
