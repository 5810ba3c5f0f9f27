import { getTable } from "@/lib/http/endpoints/catalog";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getTable));
