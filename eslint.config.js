import { defineConfig, globalIgnores } from "eslint/config";
import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypescript from "eslint-config-next/typescript";

/** Each folder under lib, and the others that it may import from. The files directly in lib are for all. */
const FLOW = {
  cli: ["server", "http", "imports", "tables", "files", "db", "config"],
  library: ["client", "http", "tables", "db", "paging", "config"],
  server: ["http", "config"],
  http: ["tables", "db", "paging", "config"],
  tables: ["engines", "db", "paging", "config"],
  imports: ["files", "db"],
  files: ["db"],
  engines: ["config"],
  db: ["paging"],
  client: [],
  paging: [],
  config: [],
};

const zone = (target, allowed) => ({
  target,
  from: Object.keys(FLOW)
    .filter((folder) => !allowed.includes(folder))
    .map((folder) => `lib/${folder}`),
  message: "This import runs against the flow in docs/architecture.md.",
});

const zones = [
  ...Object.entries(FLOW).map(([folder, below]) => zone(`lib/${folder}`, [folder, ...below])),
  zone("components", ["client", "paging"]),
  zone("app", ["client", "http"]),
  { target: "lib", from: ["app", "components"] },
  { target: "components", from: "app" },
];

export default defineConfig([
  globalIgnores([".bench", ".next", "dist", "prisma/generated", "test-results", "next-env.d.ts"]),
  ...nextVitals,
  ...nextTypescript,
  {
    files: ["{app,components,lib,prisma}/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "import/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones }],
      "import/no-cycle": ["error", { ignoreExternal: true }],
    },
  },
  {
    files: ["{app,components,lib}/**/*.{ts,tsx}"],
    ignores: ["lib/db/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^(pg|better-sqlite3|@prisma/.*)$|prisma/generated|db/(postgres|sqlite|sql$)",
              message: "Only lib/db touches Prisma, a driver, SQL or a dialect.",
            },
          ],
        },
      ],
    },
  },
]);
