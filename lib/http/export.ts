import { parseTableName } from "../names";
import { exportRows } from "../tables/export";
import { downloadResponse } from "./download";
import type { Call } from "./handler";
import { parseFields, parseWholeList } from "./page-params";
import type { Reply } from "./responses";

const TYPES = { csv: "text/csv; charset=utf-8", ndjson: "application/x-ndjson" };

/** Without it, Excel reads UTF-8 as the local code page. */
const BOM = Buffer.from("\uFEFF");

export async function getExport({ context, query, name }: Call): Promise<Reply> {
  const format = query.get("format") ?? "csv";
  const request = {
    ...parseWholeList(query),
    fields: parseFields(query),
    format,
    guard: query.get("escape_formulas") ?? true,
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
