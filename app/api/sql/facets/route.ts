import { getFacets } from "@/lib/http/endpoints/facets";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getFacets));
