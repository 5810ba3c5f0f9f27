/** The routes of typed SQL, which `--allow-sql` turns on. */
import type { Settings } from "@/lib/config/settings";
import { parseNameList } from "@/lib/schema/names";
import { Failure, invalid } from "@/lib/shared/failure";
import { GIVEN_QUERY } from "@/lib/tables/catalog/queries";
import { writeStatement } from "@/lib/tables/features/export/statement";
import { CROSS_SITE_HEADER, type ApiRequest, type Endpoint } from "../handler";
import { parseFields, parseWholeList } from "../request/page-params";
import { dataReply, type Reply } from "../response/reply";

/** Makes a table's endpoint answer for the SELECT in `sql`. */
export function overTypedSql(endpoint: Endpoint): Endpoint {
  return async (call) => {
    checkSqlAllowed(call.context.settings);
    if (call.request.headers.get(CROSS_SITE_HEADER) === "true")
      throw new Failure(
        "forbidden",
        "Another site cannot run SQL here. Open the address yourself.",
      );
    const [typed, key] = [call.query.input("sql"), call.query.input("key")];
    if (!typed?.value.trim()) throw invalid({ parameter: "sql", value: "" }, "give a SELECT.");
    const query = {
      strings: [typed.value],
      values: [],
      typed,
      key: key && { names: parseNameList(key.value), input: key },
    };
    return endpoint({
      ...call,
      context: { ...call.context, query },
      name: GIVEN_QUERY,
      url: `${call.base}/api/sql`,
    });
  };
}

export async function getStatement(call: ApiRequest): Promise<Reply> {
  checkSqlAllowed(call.context.settings);
  const { context, name, query } = call;
  return dataReply({
    sql: await writeStatement(context, name, {
      ...parseWholeList(query),
      fields: parseFields(query),
    }),
  });
}

export function checkSqlAllowed({ allowSql }: Settings): void {
  if (!allowSql)
    throw new Failure("forbidden", "Typed SQL is off. Rowseek has to be started with --allow-sql.");
}
