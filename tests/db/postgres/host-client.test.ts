import { PrismaPg } from "@prisma/adapter-pg";
import { expect, onTestFinished, test } from "vitest";
import { getPage } from "@/lib/library/server";
import { PrismaClient } from "@/prisma/generated/postgres/client";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";

const db = withDatabase(postgres, "CREATE TABLE orders AS SELECT 1 AS id");

test("the adapter's schema is the default one", async () => {
  await db.exec("CREATE SCHEMA other; CREATE TABLE other.orders AS SELECT 77 AS id");
  const client = new PrismaClient({
    adapter: new PrismaPg({ connectionString: db.url }, { schema: "other" }),
  });
  onTestFinished(() => client.$disconnect());
  for (const one of [client, client.$extends({})])
    expect((await getPage(one, "orders")).data).toEqual([{ id: 77 }]);
});
