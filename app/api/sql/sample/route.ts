import { getSample } from "@/lib/http/endpoints/sample";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getSample));
