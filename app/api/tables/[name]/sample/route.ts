import { route } from "@/lib/http/handler";
import { getSample } from "@/lib/http/sample";

export const GET = route(getSample);
