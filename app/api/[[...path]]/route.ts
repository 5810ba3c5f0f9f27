import { getNothing } from "@/lib/http/endpoints/not-found";
import { route } from "@/lib/http/handler";

export const GET = route(getNothing);
