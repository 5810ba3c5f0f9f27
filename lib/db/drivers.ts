import type { Driver } from "./dialect/driver";
import { mysql } from "./mysql";
import { postgres } from "./postgres";
import { sqlite } from "./sqlite";

/** Every database that Rowseek can browse. No other shared code names one. */
export const DRIVERS: Driver[] = [mysql, postgres, sqlite];
