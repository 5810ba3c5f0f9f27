import { route } from "@/lib/http/handler";
import { getLandmarks } from "@/lib/http/landmarks";

export const GET = route(getLandmarks);
