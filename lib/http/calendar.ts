import { z } from "zod";
import { invalid } from "../failure";
import { formatColumnName } from "../names";
import { type CalendarRequest, type Period, readCalendar } from "../tables/calendar";
import { isTimeZone, readTime, UNITS } from "../tables/periods";
import { type Call, tableUrl } from "./handler";
import { parseColumn, parseListRequest } from "./page-params";
import { flag, formatQuery, oneOf, type Query } from "./query";
import { dataResponse } from "./responses";

const timeZone = z.string().refine(isTimeZone, "must be a time zone, such as Europe/Paris");

export async function getCalendar({ context, query, base, name }: Call): Promise<Response> {
  const request = parseCalendarRequest(query);
  const periods = await readCalendar(context, name, request);
  const column = formatColumnName(request.column.name);
  // Unless the caller has an order, a period's rows come in order of time, which the same index serves.
  const kept = [
    ...query.inputs.filter(({ parameter }) =>
      /^(filter\[|(q|q_prefix|sort|nulls|fields|limit)$)/.test(parameter),
    ),
    ...(request.sort ? [] : [{ parameter: "sort", value: column }]),
  ];
  const urlOf = ({ bounds }: Period): string => {
    const filters = Object.entries(bounds).map(([op, value]) => ({
      parameter: `filter[${column}][${op}]`,
      value,
    }));
    return `${tableUrl(base, name)}/rows?${formatQuery([...kept, ...filters])}`;
  };
  return dataResponse(
    periods.map((period) => ({
      from: period.from,
      to: period.to,
      has_rows: period.hasRows,
      url: urlOf(period),
      count: period.count,
    })),
  );
}

function parseCalendarRequest(query: Query): CalendarRequest {
  const zone = query.value("tz", timeZone) ?? "UTC";
  const time = z
    .string()
    .transform((text) => readTime(text, zone))
    .pipe(z.number("must be an ISO 8601 date or time"));
  const [from, to] = [query.value("from", time), query.value("to", time)];
  if (from !== undefined && to !== undefined && to <= from)
    throw invalid(query.input("to")!, "must be later than from.");
  return {
    ...parseListRequest(query),
    column: parseColumn(query),
    unit: query.value("unit", oneOf(UNITS)) ?? "month",
    zone,
    from,
    to,
    includeTotal: query.value("include_total", flag),
  };
}
