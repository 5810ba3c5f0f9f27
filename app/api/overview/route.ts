import { getOverview } from "@/lib/http/endpoints/overview";
import { route } from "@/lib/http/handler";

export const GET = route(getOverview);
