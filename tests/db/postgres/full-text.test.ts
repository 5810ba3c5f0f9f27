import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";

describe("a tsvector column", () => {
  const db = withDatabase(
    postgres,
    `CREATE TABLE a (id integer PRIMARY KEY, body text, v tsvector GENERATED ALWAYS AS (to_tsvector('english', body)) STORED);
     CREATE TABLE b (id integer PRIMARY KEY, body text, v tsvector);
     CREATE TRIGGER fill BEFORE INSERT ON b FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(v, 'pg_catalog.german', body);
     INSERT INTO a VALUES (1, 'The running dogs'), (2, 'a cat'); INSERT INTO b VALUES (1, 'Die Häuser'), (2, 'Katzen')`,
  );

  test("is searched in the language that it was made with", async () => {
    expect(await db.ids("a/rows?q=runs+dog")).toEqual([1]);
    expect(await db.ids("a/rows?q=the")).toEqual([1]);
    expect(await db.ids("b/rows?q=Häusern")).toEqual([1]);
  });

  test("is hidden with the column whose words it lists", async () => {
    await db.configure({
      tables: { a: { hiddenColumns: ["body"] }, b: { hiddenColumns: ["body"] } },
    });
    for (const name of ["a", "b"])
      expect((await db.page(`${name}/rows`)).data, name).toEqual([{ id: 1 }, { id: 2 }]);
  });
});

describe("a stemmed index on PostgreSQL", () => {
  const db = withDatabase(
    postgres,
    `CREATE TABLE songs (id integer PRIMARY KEY, name text);
    INSERT INTO songs VALUES (1, 'Beautiful day'), (2, 'running shoes'), (3, 'bob@example.com'),
      (4, 'Let it be'), (5, 'Letterbomb'), (6, 'bead');
    CREATE INDEX ON songs USING gin (to_tsvector('english', name))`,
  );
  const typed = (q) => db.ids(`songs/rows?q_prefix=true&q=${encodeURIComponent(q)}`);

  test.each([
    ["beautiful", 1],
    ["running", 2],
    ["bob@example.com", 3],
  ])("every beginning of %s finds it", async (word, id) => {
    for (let length = 4; length <= word.length; length++)
      expect(await typed(word.slice(0, length)), word.slice(0, length)).toEqual([id]);
  });

  test("a last stop word does not make a prefix of the word before it", async () => {
    expect(await typed("let it be")).toEqual([4]);
  });
});
