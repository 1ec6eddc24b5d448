import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  test: {
    include: ["*.test.mjs"],
    // How many editors run at once is up to run.mjs.
    fileParallelism: false,
    // Each test starts where the last one ended, so after one failure the rest would only time out.
    bail: 1,
    reporters: "verbose",
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
