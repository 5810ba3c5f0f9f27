import { route } from "@/lib/http/handler";
import { getTables } from "@/lib/http/catalog";

export const GET = route(getTables);
