import { getLandmarks } from "@/lib/http/landmarks";
import { route } from "@/lib/http/handler";

export const GET = route(getLandmarks);
