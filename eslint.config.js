import { defineConfig, globalIgnores } from "eslint/config";
import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypescript from "eslint-config-next/typescript";

export default defineConfig([
  globalIgnores([".bench", ".next", "dist", "prisma/generated", "test-results", "next-env.d.ts"]),
  ...nextVitals,
  ...nextTypescript,
  {
    files: ["{app,components,lib,prisma}/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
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
