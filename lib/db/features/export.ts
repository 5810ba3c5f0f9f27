import type { RowQuery } from "../dialect/row-query";
import type { ExportOptions, StatementLimits, Write } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { branchesOf } from "../rows/statements";
import { csvText, LINE_ENDS } from "../values/csv";

export class Exporter {
  constructor(private readonly backend: Backend) {}

  /** Writes all of a query's rows as lines, from one statement. CSV gets a header first. */
  async write(
    query: RowQuery,
    output: ExportOptions,
    limits: StatementLimits,
    write: Write,
  ): Promise<void> {
    const { compiler, exportStatement, executor } = this.backend;
    const { table, fields } = query;
    const options = { ...limits, table };
    const names = fields.map(({ name }) => csvText(name, output.escapeFormulas));
    // The header waits for the first rows, so that a statement that fails at once has written nothing.
    let header = Buffer.from(
      output.format === "csv" && !output.continues ? names.join() + LINE_ENDS.csv : "",
    );
    const afterHeader: Write = (chunk) => {
      const bytes = header.length > 0 ? Buffer.concat([header, chunk]) : chunk;
      header = Buffer.alloc(0);
      return write(bytes);
    };
    const { branches, followIndex } = await branchesOf(compiler, executor.with(options), query);
    const statement = exportStatement({ branches, fields }, output);
    await executor.stream(statement, output, { ...options, followIndex }, afterHeader);
    if (header.length > 0) await write(header);
  }
}
