/** Orders that point at customers, who point at countries. Order 4 has no customer, and customer 3 no country. */
export function shopSchema(database) {
  const { json, instant } = database.types;
  return `
  CREATE TABLE countries (code text PRIMARY KEY NOT NULL, name text);
  INSERT INTO countries VALUES ('BR', 'Brazil'), ('FI', 'Finland');
  CREATE TABLE customers (id integer PRIMARY KEY, secret text, name text, country text REFERENCES countries, tenant integer,
    joined ${instant}, referrer integer REFERENCES customers, prefs ${json});
  INSERT INTO customers VALUES
    (1, 'hush', 'Zed', 'BR', 1, '2030-01-31T23:30:00Z', NULL, '{"plan": "pro"}'),
    (2, 'quiet', '=Amy', 'FI', 2, '2030-03-01T00:00:00Z', 1, '{"plan": "free"}'),
    (3, 'mum', NULL, NULL, 1, NULL, 2, NULL);
  CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer REFERENCES customers, note text, body ${json}, "body.n" integer);
  INSERT INTO orders VALUES
    (1, 1, 'one', '{"n": 10, "a.b": "x,y", "tags": ["red", "blue"], "0": "zero", "ok": true, "at": "2030-01-31T23:30:00-02:00", "it''s \\"q\\"": 1}', 7),
    (2, 2, 'two', '{"n": 9, "tags": {"0": "key"}, "ok": false, "at": "2030-01-05 10:00"}', 8),
    (3, 1, 'three', '{"n": "unknown", "at": "2030-04-02T00:00:00.5Z"}', 9),
    (4, NULL, 'four', '{"n": null, "at": "soon"}', NULL),
    (5, 3, 'five', NULL, NULL)`;
}
