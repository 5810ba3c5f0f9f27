import { getHealth } from "@/lib/http/endpoints/health";
import { route } from "@/lib/http/handler";

export const GET = route(getHealth);
