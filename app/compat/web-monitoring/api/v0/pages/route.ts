import { route } from "@/lib/http/handler";
import { getPages } from "@/lib/http/styles/web-monitoring";

export const GET = route(getPages);
