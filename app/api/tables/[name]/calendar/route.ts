import { getCalendar } from "@/lib/http/calendar";
import { route } from "@/lib/http/handler";

export const GET = route(getCalendar);
