import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    // Tests start real processes, servers and browsers; the limit only catches a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
