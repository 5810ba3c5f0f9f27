import { z } from "zod";
import { invalid } from "../failure";
import { formatColumnName } from "../names";
import { wireName } from "../renaming";
import { readCalendar, type CalendarRequest, type Period } from "../tables/calendar";
import { readTime } from "../tables/periods";
import { formatQuery, tableUrl } from "./addresses";
import type { Call } from "./handler";
import { parseColumn, parseListRequest } from "./page-params";
import type { Query } from "./query";
import { dataReply, type Reply } from "./responses";

export async function getCalendar({ context, query, base, name }: Call): Promise<Reply> {
  const request = parseCalendarRequest(query);
  const periods = await readCalendar(context, name, request);
  const column = formatColumnName(request.column.name);
  // Unless the caller has an order, a period's rows come in order of time, which the same index serves.
  const kept = [
    ...query.inputs.filter(({ name }) =>
      /^(filter\[|(q|q_prefix|sort|nulls|fields|limit)$)/.test(name),
    ),
    ...(request.sort ? [] : [{ parameter: wireName(query.names, "sort"), value: column }]),
  ];
  const urlOf = ({ bounds }: Period): string => {
    const filters = Object.entries(bounds).map(([op, value]) => ({
      parameter: `filter[${column}][${op}]`,
      value,
    }));
    return `${tableUrl(base, name)}/rows?${formatQuery([...kept, ...filters])}`;
  };
  return dataReply(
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
  const zone = query.get("tz") ?? "UTC";
  const time = z
    .string()
    .transform((text) => readTime(text, zone)?.epochMilliseconds)
    .pipe(z.number("must be an ISO 8601 date or time").transform((ms) => ms / 1000));
  const [from, to] = [query.value("from", time), query.value("to", time)];
  if (from !== undefined && to !== undefined && to <= from)
    throw invalid(query.input("to")!, "must be later than from.");
  return {
    ...parseListRequest(query),
    column: parseColumn(query),
    unit: query.get("unit") ?? "month",
    zone,
    from,
    to,
    includeTotal: query.get("include_total"),
  };
}
