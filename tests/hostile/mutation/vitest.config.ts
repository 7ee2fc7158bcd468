import { defineConfig } from "vitest/config";

/** The quick tests alone. The random schedules get no credit here: each check needs a test that names it. */
export default defineConfig({
  test: {
    include: ["tests/hostile/*.test.ts", "tests/simulation/vectors.test.ts", "crypto/signatures.test.ts"],
    exclude: ["**/*.e2e.test.ts"],
    testTimeout: 60_000,
  },
});
