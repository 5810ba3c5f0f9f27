import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { shopSchema } from "../../support/shop";

describe.each(databases)("labels on $name", (database) => {
  const db = withDatabase(
    database,
    `${shopSchema(database)};
    CREATE TABLE shelves (room integer NOT NULL, place integer NOT NULL, name text, PRIMARY KEY (room, place));
    INSERT INTO shelves VALUES (1, 1, 'left'), (1, 2, 'right');
    CREATE TABLE boxes (id integer PRIMARY KEY, room integer, place integer, owner bigint REFERENCES customers, FOREIGN KEY (room, place) REFERENCES shelves);
    INSERT INTO boxes VALUES (1, 1, 2, 2)`,
  );

  test("they come in the page's own statement, and leave its rows as they are", async () => {
    const path = "orders/rows?fields=id,customer_id,customer_id.country";
    const plain = await db.page(path);
    await db.page(`${path.replace(",customer_id.country", "")}&labels=true`);
    db.statements.length = 0;
    await db.page(`${path.replace(",customer_id.country", "")}&labels=true`);
    expect(db.statements).toHaveLength(1);
    const { data, meta } = await db.page(`${path}&labels=true`);
    expect(data).toEqual(plain.data);
    expect(plain.meta.labels).toBeUndefined();
    expect(meta.labels).toEqual({
      customer_id: { 1: "Zed", 2: "=Amy" },
      "customer_id.country": { BR: "Brazil", FI: "Finland" },
    });
  });

  test("each page has its own, from the cache too, and a cut label is not listed as a cell", async () => {
    const { links, meta } = await db.page(
      "orders/rows?fields=customer_id&sort=note&limit=3&truncate=2&max_age=60&labels=true",
    );
    expect([meta.labels, meta.truncated]).toEqual([{ customer_id: { 1: "Ze" } }, []]);
    expect((await db.page(links.next)).meta.labels).toEqual({ customer_id: { 1: "Ze", 2: "=A" } });
  });

  test("a key of another type has one, and a part of a composite key has none", async () => {
    expect((await db.page("boxes/rows?labels=true")).meta.labels).toEqual({ owner: { 2: "=Amy" } });
  });

  test("the config chooses the column, and may not choose a hidden one", async () => {
    await db.configure({ tables: { customers: { label: "tenant" } } });
    expect((await db.page("boxes/rows?labels=true")).meta.labels).toEqual({ owner: { 2: 2 } });
    await expect(
      db.configure({ tables: { customers: { label: "name", hiddenColumns: ["name"] } } }),
    ).rejects.toThrow(/tables.customers.label/);
  });

  test.each([
    ["staff", "first_name, title, last_name", "last_name"],
    ["books", "author_name, title", "title"],
    ["companies", "contact_name, company_name", "company_name"],
    ["accounts", "password_hash, email", "email"],
    ["grades", "created_on, wording", "wording"],
    ["bills", "street, town, region, postcode", undefined],
  ])("%s (%s) is named by %s", async (table, columns, label) => {
    await db.exec(
      `CREATE TABLE ${table} (id integer PRIMARY KEY, ${columns.split(", ").map((name) => `${name} text`)})`,
    );
    expect((await db.page(table)).data.label).toBe(label);
  });
});
