import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypescript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";
import { existsSync, readdirSync } from "node:fs";

/** Each folder under lib, and the others that it may import. All of them may import `shared`. */
const FLOW = {
  cli: ["server", "http", "import", "tables", "db", "config", "schema"],
  library: ["client", "http", "tables", "db", "paging", "config", "schema"],
  server: ["http", "config"],
  http: ["tables", "db", "paging", "config", "schema"],
  tables: ["search-engines", "db", "paging", "config", "schema"],
  import: ["db", "schema"],
  db: ["paging", "schema"],
  "search-engines": ["config"],
  paging: ["schema"],
  client: ["schema"],
  config: [],
  schema: [],
  shared: [],
};

/** A folder under lib/db that has an index.ts is a database's. */
const DATABASES = readdirSync(`${import.meta.dirname}/lib/db`)
  .map((name) => `lib/db/${name}`)
  .filter((folder) => existsSync(`${import.meta.dirname}/${folder}/index.ts`));

const SHARED_DB = ["features", "rows", "execution", "sql", "dialect", "prisma", "values"];

/** The parts of a folder. Each may import only those that come after it. */
const LAYERS = {
  "lib/http": [
    "endpoints",
    "openapi",
    "styles",
    "linked-page.ts",
    "handler.ts",
    "response",
    "request",
  ],
  "lib/tables": ["page", "features", "list", "catalog", "context"],
  "lib/db": ["open.ts", "drivers.ts", "database.ts", ...SHARED_DB],
  "lib/client": ["hooks", "scroll", "url-state", "cells", "api"],
  "lib/import": ["formats", "detection", "store"],
  ...Object.fromEntries(
    DATABASES.map((folder) => [
      folder,
      ["index.ts", "connection", "dialect.ts", "features", "bind", "compile", "catalog"],
    ]),
  ),
};

const AGAINST_THE_FLOW = "This import runs against the flow in CONTRIBUTING.md.";

const allowOnly = (target, allowed) => ({
  target,
  from: Object.keys(FLOW)
    .filter((folder) => ![...allowed, "shared"].includes(folder))
    .map((folder) => `lib/${folder}`),
  message: AGAINST_THE_FLOW,
});

const zones = [
  ...Object.entries(FLOW).map(([folder, below]) => allowOnly(`lib/${folder}`, [folder, ...below])),
  allowOnly("components", ["client", "paging", "schema"]),
  allowOnly("app", ["client", "http"]),
  { target: "lib", from: ["app", "components"], message: AGAINST_THE_FLOW },
  { target: "components", from: "app", message: AGAINST_THE_FLOW },
  ...Object.entries(LAYERS).flatMap(([folder, parts]) =>
    parts.slice(1).map((part, i) => ({
      target: `${folder}/${part}`,
      from: parts.slice(0, i + 1).map((above) => `${folder}/${above}`),
      message: AGAINST_THE_FLOW,
    })),
  ),
  ...DATABASES.map((database) => ({
    target: [
      // The store of imported files is a SQLite file by definition.
      ...Object.keys(FLOW)
        .filter((folder) => folder !== "db" && !(folder === "import" && /sqlite$/.test(database)))
        .map((folder) => `lib/${folder}`),
      ...["open.ts", "database.ts", ...SHARED_DB].map((part) => `lib/db/${part}`),
      ...DATABASES.filter((other) => other !== database),
    ],
    from: database,
    message: "Only lib/db/drivers.ts names a database. Ask through lib/db/dialect.",
  })),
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
    },
  },
  {
    files: ["{app,components,lib}/**/*.{ts,tsx}"],
    ignores: ["lib/db/**", "lib/import/store/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex:
                "^(pg|mariadb|better-sqlite3|sql-template-tag|@prisma/.*)$|prisma/generated|db/(sql|sqlite)/",
              message: "Only lib/db and the import store touch Prisma, a driver or SQL.",
            },
          ],
        },
      ],
    },
  },
]);
