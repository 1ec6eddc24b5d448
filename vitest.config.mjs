import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/unit/**/*.test.ts", "test/conformance/**/*.test.ts"],
    globalSetup: "test/support/servers/global-setup.ts",
    // Loading the compiler and parsing TypeORM's types again for each file would take longer than most tests.
    isolate: false,
    maxWorkers: "100%",
    // Where this names a file, each run of the CLI starts by parsing certificates that no test needs.
    env: { NODE_EXTRA_CA_CERTS: "" },
    experimental: { fsModuleCache: true },
    unstubEnvs: true,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
