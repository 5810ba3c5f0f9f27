import { route } from "@/lib/http/handler";
import { getCount } from "@/lib/http/count";

export const GET = route(getCount);
