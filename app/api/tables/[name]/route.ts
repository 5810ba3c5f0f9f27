import { route } from "@/lib/http/handler";
import { getTable } from "@/lib/http/catalog";

export const GET = route(getTable);
