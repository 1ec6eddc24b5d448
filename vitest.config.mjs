import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/unit/**/*.test.ts", "test/conformance/**/*.test.ts"],
    globalSetup: "test/support/servers/global-setup.ts",
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
