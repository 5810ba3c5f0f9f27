import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests/browser",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { viewport: { width: 1440, height: 900 } },
  // How the page looks and what it holds in memory are the same on any database.
  projects: [{ name: "SQLite" }, { name: "PostgreSQL", testIgnore: /access|endurance/ }],
});
