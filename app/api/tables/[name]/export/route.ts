import { getExport } from "@/lib/http/endpoints/export";
import { route } from "@/lib/http/handler";

export const GET = route(getExport);
