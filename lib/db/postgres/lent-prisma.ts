import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient } from "../../../prisma/generated/postgres/client";
import type { Sql } from "../sql";

/**
 * Prisma Client, on connections whose transactions are open already. A transaction of its own would cost
 * a page one more round trip, and three requests through Prisma in place of one.
 */
export class LentPrisma {
  private readonly lent = new Map<string, pg.PoolClient>();
  private readonly prisma: PrismaClient;
  private tickets = 0;

  constructor() {
    // This pool never connects. A statement's last value is a ticket for the connection that it is to use.
    const query = (config: pg.QueryConfig<string[]>): Promise<unknown> =>
      this.lent.get(config.values!.pop()!)!.query(config);
    this.prisma = new PrismaClient({
      adapter: new PrismaPg(Object.assign(new pg.Pool(), { query })),
    });
  }

  async run<Row>(client: pg.PoolClient, { text, values }: Sql): Promise<Row[]> {
    const ticket = String(++this.tickets);
    this.lent.set(ticket, client);
    try {
      return await this.prisma.$queryRawUnsafe<Row[]>(text, ...values, ticket);
    } finally {
      this.lent.delete(ticket);
    }
  }

  close(): Promise<void> {
    return this.prisma.$disconnect();
  }
}
