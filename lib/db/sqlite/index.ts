import type { Driver } from "@/lib/db/dialect/driver";
import { isSqliteFile } from "./connection/file";
import { connectHostClient } from "./connection/host-client";

export const sqlite: Driver = {
  name: "SQLite",
  schemes: ["file"],
  sourceForm: "a SQLite file",
  isDatabaseFile: isSqliteFile,
  connectHostClient,
  load: () => import("./connection/connect"),
};
