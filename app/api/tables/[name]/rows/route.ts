import { route } from "@/lib/http/handler";
import { getRows } from "@/lib/http/rows";

export const GET = route(getRows);
