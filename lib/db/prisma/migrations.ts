import { readdirSync, readFileSync } from "node:fs";
import { installedFile } from "@/lib/shared/installation";

/** Reads the SQL of each migration under `prisma/{schema}`, oldest first. */
export function readMigrations(schema: string): string[] {
  const folder = installedFile(`prisma/${schema}/migrations`);
  return readdirSync(folder)
    .sort()
    .map((name) => readFileSync(`${folder}/${name}/migration.sql`, "utf8"));
}
