import { getRows } from "@/lib/http/endpoints/rows";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getRows));
