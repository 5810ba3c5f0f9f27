import type { Driver } from "@/lib/db/dialect/driver";
import { connectHostClient } from "./connection/host-client";

export const mysql: Driver = {
  name: "MySQL",
  schemes: ["mysql", "mariadb"],
  sourceForm: "a mysql:// URL",
  hasReplicas: true,
  connectHostClient,
  load: () => import("./connection/connect"),
};
