import { route } from "@/lib/http/handler";
import { getNothing } from "@/lib/http/not-found";

export const GET = route(getNothing);
