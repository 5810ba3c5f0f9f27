import { route } from "@/lib/http/handler";
import { getPageVersions } from "@/lib/http/styles/web-monitoring";

export const GET = route(getPageVersions);
