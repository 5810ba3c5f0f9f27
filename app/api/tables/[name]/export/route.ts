import { getExport } from "@/lib/http/export";
import { route } from "@/lib/http/handler";

export const GET = route(getExport);
