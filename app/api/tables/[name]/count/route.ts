import { getCount } from "@/lib/http/endpoints/count";
import { route } from "@/lib/http/handler";

export const GET = route(getCount);
