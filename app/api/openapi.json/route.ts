import { route } from "@/lib/http/handler";
import { getOpenApi } from "@/lib/http/openapi/document";

export const GET = route(getOpenApi);
