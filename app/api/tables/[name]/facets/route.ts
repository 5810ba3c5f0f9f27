import { getFacets } from "@/lib/http/endpoints/facets";
import { route } from "@/lib/http/handler";

export const GET = route(getFacets);
