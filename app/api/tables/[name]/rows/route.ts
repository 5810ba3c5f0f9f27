import { getRows } from "@/lib/http/endpoints/rows";
import { route } from "@/lib/http/handler";

export const GET = route(getRows);
