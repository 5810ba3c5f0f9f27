import { route } from "@/lib/http/handler";
import { getVersions } from "@/lib/http/styles/web-monitoring";

export const GET = route(getVersions);
