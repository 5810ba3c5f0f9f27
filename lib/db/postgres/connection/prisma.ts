import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { RoutedPool } from "@/lib/db/prisma/internals";
import type { Sql } from "@/lib/db/sql/fragments";
import { PrismaClient } from "@/prisma/generated/postgres/client";

/**
 * Prisma Client, on connections whose transactions Rowseek has opened already. A transaction of Prisma's own
 * would cost a page one more round trip, and three requests through Prisma in place of one.
 */
export class PrismaOnPool {
  private readonly routed = new RoutedPool(new pg.Pool());
  private readonly prisma = new PrismaClient({ adapter: new PrismaPg(this.routed.pool) });

  run<Row>(client: pg.PoolClient, { text, values }: Sql, onSent?: () => void): Promise<Row[]> {
    const query = (request: pg.QueryConfig): Promise<unknown> => {
      const answer = client.query(request);
      onSent?.();
      return answer;
    };
    return this.routed.on({ query }, (ticket) =>
      this.prisma.$queryRawUnsafe<Row[]>(text, ...values, ticket),
    );
  }

  close(): Promise<void> {
    return this.prisma.$disconnect();
  }
}
