import { getTable } from "@/lib/http/catalog";
import { route } from "@/lib/http/handler";

export const GET = route(getTable);
