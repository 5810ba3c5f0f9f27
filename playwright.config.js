import { defineConfig } from "@playwright/test";
import { databases, sqlite } from "./tests/support/databases/index.ts";

export default defineConfig({
  testDir: "tests/browser",
  globalSetup: ["./tests/support/global-setup.ts", "./tests/browser/global-setup.ts"],
  // Each worker shares its browser, data and server between files. One alone would end long after Vitest.
  workers: 2,
  // Only a test whose browser stopped drawing is run again; see tests/browser/stalls.ts.
  retries: 1,
  forbidOnly: true,
  reporter: "list",
  // These only end a hung test. No test asserts a duration.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1440, height: 900 }, actionTimeout: 60_000 },
  // How the page looks and what it holds in memory are the same on any database.
  projects: databases.map(({ name }) => ({
    name,
    testIgnore: name === sqlite.name ? [] : /(access|endurance)\.spec/,
  })),
});
