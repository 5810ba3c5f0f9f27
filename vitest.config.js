import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // Checks that need another program, or minutes, are run by name: see package.json.
    include: [
      process.env.ROWSEEK_CHECK
        ? `tests/outside/${process.env.ROWSEEK_CHECK}.check.ts`
        : "tests/**/*.test.ts",
    ],
    globalSetup: "tests/support/vitest-setup.ts",
    // These only end a hung test. No test asserts a duration.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
