import { formatTableName } from "@/lib/schema/names";
import { readDefinition, readOverview } from "@/lib/tables/features/overview/overview";
import type { ApiRequest } from "../handler";
import { dataReply, type Reply } from "../response/reply";

export async function getOverview({ context }: ApiRequest): Promise<Reply> {
  return dataReply(
    (await readOverview(context)).map(({ name, kind, comment, rows, atMost }) => ({
      name: formatTableName(name),
      kind,
      comment,
      estimated_rows: rows,
      at_most: atMost,
    })),
  );
}

export async function getDefinition({ context, name }: ApiRequest): Promise<Reply> {
  const { comment, columnComments, sql } = await readDefinition(context, name);
  return dataReply({ comment, column_comments: Object.fromEntries(columnComments), sql });
}
