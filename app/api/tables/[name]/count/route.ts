import { getCount } from "@/lib/http/count";
import { route } from "@/lib/http/handler";

export const GET = route(getCount);
