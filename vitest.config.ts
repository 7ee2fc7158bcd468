import { defineConfig } from "vitest/config";

const SECOND = 1000;

/** Browsers and servers compete for the CPU, and commands expire after 5 s, so these run a file at a time. */
const wholeSystem = {
  fileParallelism: false,
  hookTimeout: 120 * SECOND,
  expect: { poll: { timeout: 20 * SECOND, interval: 50 } },
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["**/*.test.ts"],
          exclude: ["node_modules", ".stryker-tmp", "**/*.e2e.test.ts", "**/*.slow.test.ts"],
          maxWorkers: "100%",
          testTimeout: 60 * SECOND,
          expect: { poll: { timeout: 10 * SECOND, interval: 10 } },
        },
      },
      {
        test: {
          ...wholeSystem,
          name: "e2e",
          include: ["tests/**/*.e2e.test.ts"],
          testTimeout: 120 * SECOND,
          sequence: { groupOrder: 1 },
        },
      },
      {
        test: {
          ...wholeSystem,
          name: "slow",
          include: ["tests/**/*.slow.test.ts"],
          testTimeout: 900 * SECOND,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
