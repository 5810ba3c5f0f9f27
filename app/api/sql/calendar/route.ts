import { getCalendar } from "@/lib/http/endpoints/calendar";
import { overTypedSql } from "@/lib/http/endpoints/sql";
import { route } from "@/lib/http/handler";

export const GET = route(overTypedSql(getCalendar));
