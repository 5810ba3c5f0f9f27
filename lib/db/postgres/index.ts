import type { Driver } from "@/lib/db/dialect/driver";
import { connectHostClient } from "./connection/host-client";

export const postgres: Driver = {
  name: "PostgreSQL",
  schemes: ["postgresql", "postgres"],
  sourceForm: "a postgresql:// URL",
  hasReplicas: true,
  connectHostClient,
  load: () => import("./connection/connect"),
};
