import { getCalendar } from "@/lib/http/endpoints/calendar";
import { route } from "@/lib/http/handler";

export const GET = route(getCalendar);
