import { route } from "@/lib/http/handler";
import { getHealth } from "@/lib/http/health";

export const GET = route(getHealth);
