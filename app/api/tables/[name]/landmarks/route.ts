import { getLandmarks } from "@/lib/http/endpoints/landmarks";
import { route } from "@/lib/http/handler";

export const GET = route(getLandmarks);
