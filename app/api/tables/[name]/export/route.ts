import { route } from "@/lib/http/handler";
import { getExport } from "@/lib/http/export";

export const GET = route(getExport);
