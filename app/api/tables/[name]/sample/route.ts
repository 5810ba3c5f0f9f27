import { getSample } from "@/lib/http/endpoints/sample";
import { route } from "@/lib/http/handler";

export const GET = route(getSample);
