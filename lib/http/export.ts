import { parseTableName } from "../names";
import { exportRows } from "../tables/export";
import { downloadResponse } from "./download";
import type { Call } from "./handler";
import { parseFields, parseWholeList } from "./page-params";
import { flag, oneOf } from "./query";

const TYPES = { csv: "text/csv; charset=utf-8", ndjson: "application/x-ndjson" };

/** Without it, Excel reads UTF-8 as the local code page. */
const BOM = Buffer.from("\uFEFF");

export async function getExport({ context, query, name }: Call): Promise<Response> {
  const format = query.value("format", oneOf(["csv", "ndjson"])) ?? "csv";
  const request = {
    ...parseWholeList(query),
    fields: parseFields(query),
    format,
    guard: query.value("escape_formulas", flag) ?? true,
  };
  let marked = !(query.value("bom", flag) ?? true) || format !== "csv";
  const file = { name: `${parseTableName(name)[0]!.name}.${format}`, type: TYPES[format] };
  return downloadResponse(file, context.signal, (write, signal) =>
    exportRows({ ...context, signal }, name, request, (chunk) => {
      const bytes = marked ? chunk : Buffer.concat([BOM, chunk]);
      marked = true;
      return write(bytes);
    }),
  );
}
