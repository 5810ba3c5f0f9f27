import { getLandmarks } from "@/lib/http/endpoints/landmarks";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getLandmarks));
