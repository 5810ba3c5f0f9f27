import { getTable } from "@/lib/http/endpoints/catalog";
import { route } from "@/lib/http/handler";

export const GET = route(getTable);
