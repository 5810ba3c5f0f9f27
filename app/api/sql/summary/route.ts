import { overTypedSql } from "@/lib/http/endpoints/sql";
import { getSummary } from "@/lib/http/endpoints/summary";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getSummary));
