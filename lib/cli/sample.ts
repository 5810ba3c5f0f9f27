import { existsSync } from "node:fs";
import path from "node:path";
import { connectorFor } from "@/lib/db/open";
import { formatNumber } from "@/lib/shared/amounts";
import { Failure } from "@/lib/shared/failure";
import { sampleTables } from "@/prisma/sample/rows";
import { showProgress } from "./progress";

export const DEFAULT_SAMPLE_ROWS = 1_000_000;

export async function writeSample(target: string, rows: number): Promise<void> {
  const connector = await connectorFor(target);
  if (!connector.writeSample)
    throw new Failure("invalid", `The sample cannot be written to ${connector.label(target)}.`);
  const tables = sampleTables(rows);
  const progress = showProgress("Making the sample");
  const began = performance.now();
  try {
    await connector.writeSample(target, tables, progress.update);
  } finally {
    progress.clear();
  }
  const sizes = tables.map(({ name, size }) => `${formatNumber(size)} ${name}`).join(", ");
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.error(`Wrote synthetic data to ${connector.label(target)} in ${seconds} s: ${sizes}.`);
}

/** The sample's file in the data folder, made if it is not there yet. */
export async function ensureSample(dataDir: string, rows: number): Promise<string> {
  const file = path.resolve(
    dataDir,
    rows === DEFAULT_SAMPLE_ROWS ? "sample.sqlite" : `sample-${rows}.sqlite`,
  );
  if (!existsSync(file)) await writeSample(file, rows);
  return file;
}
