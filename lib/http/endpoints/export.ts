import { parseTableName } from "@/lib/schema/names";
import { exportRows } from "@/lib/tables/features/export/export";
import type { ApiRequest } from "../handler";
import { parseFields, parseWholeList } from "../request/page-params";
import { downloadResponse } from "../response/download";
import type { Reply } from "../response/reply";

const TYPES = { csv: "text/csv; charset=utf-8", ndjson: "application/x-ndjson" };

/** Without it, Excel reads UTF-8 as the local code page. */
const BOM = Buffer.from("\uFEFF");

export async function getExport({ context, query, name }: ApiRequest): Promise<Reply> {
  const format = query.get("format") ?? "csv";
  const request = {
    ...parseWholeList(query),
    fields: parseFields(query),
    format,
    escapeFormulas: query.get("escape_formulas") ?? true,
  };
  let marked = !(query.get("bom") ?? true) || format !== "csv";
  const file = { name: `${parseTableName(name)[0]!.name}.${format}`, type: TYPES[format] };
  return downloadResponse(file, context.signal, (write, signal) =>
    exportRows({ ...context, signal }, name, request, (chunk) => {
      const bytes = marked ? chunk : Buffer.concat([BOM, chunk]);
      marked = true;
      return write(bytes);
    }),
  );
}
