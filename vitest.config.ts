import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    maxWorkers: Math.min(4, availableParallelism()),
    // Tests start real processes, servers and browsers; the limit only catches a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
