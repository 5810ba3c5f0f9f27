import { getSample } from "@/lib/http/sample";
import { route } from "@/lib/http/handler";

export const GET = route(getSample);
