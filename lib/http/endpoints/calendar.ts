import { z } from "zod";
import { formatFilterName, formatName } from "@/lib/schema/names";
import { invalid } from "@/lib/shared/failure";
import { wireName } from "@/lib/shared/wire-names";
import {
  readCalendar,
  type CalendarRequest,
  type Period,
} from "@/lib/tables/features/jump/calendar";
import { readTime } from "@/lib/tables/list/periods";
import type { ApiRequest } from "../handler";
import { formatQuery } from "../request/addresses";
import { parseColumn, parseListRequest } from "../request/page-params";
import type { Query } from "../request/query";
import { dataReply, type Reply } from "../response/reply";

export async function getCalendar({ context, query, url, name }: ApiRequest): Promise<Reply> {
  const request = parseCalendarRequest(query);
  const periods = await readCalendar(context, name, request);
  const { column } = request;
  // Unless the caller has an order, a period's rows come in order of time, which the same index serves.
  const kept = [
    ...query.inputs.filter(({ name }) =>
      /^((filter|any)\[|(q|q_prefix|q_accents|sort|nulls|fields|limit|sql|key)$)/.test(name),
    ),
    ...(request.sort
      ? []
      : [{ parameter: wireName(query.names, "sort"), value: formatName(column) }]),
  ];
  let group = "period";
  while (request.filters.some((filter) => filter.group === group)) group += "_";
  const urlOf = ({ selection }: Period): string => {
    const tests =
      "during" in selection
        ? selection.during.map((value) => ({
            parameter: formatFilterName({ column, op: "during", group }),
            value,
          }))
        : Object.entries(selection).map(([op, value]) => ({
            parameter: formatFilterName({ column, op }),
            value,
          }));
    const needsZone = "during" in selection || request.filters.some(({ op }) => op === "during");
    const zone = (needsZone && query.input("tz")) || [];
    return `${url}/rows?${formatQuery([kept, tests, zone].flat())}`;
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
