import { getFacets } from "@/lib/http/facets";
import { route } from "@/lib/http/handler";

export const GET = route(getFacets);
