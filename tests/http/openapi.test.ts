import SwaggerParser from "@apidevtools/swagger-parser";
import addFormats from "ajv-formats";
import Ajv from "ajv/dist/2020";
import { describe, expect, test } from "vitest";
import { expectRefused, ROUTE_PATHS, withDatabase } from "../support/api";
import { databases } from "../support/databases";

const REQUESTS = {
  "/api/health": [""],
  "/api/openapi.json": [""],
  "/api/tables": [""],
  "/api/overview": [""],
  "/api/tables/{name}": [""],
  "/api/tables/{name}/definition": [""],
  "/api/tables/{name}/rows": [
    "",
    "envelope=false",
    "sort=name&q=name&truncate=2&include_cursors=true&include_total=true&page=2&limit=3",
    "limit=x",
    "page[size]=5000",
  ],
  "/api/tables/{name}/count": ["", "mode=estimate", "up_to=2"],
  "/api/tables/{name}/landmarks": ["stride=4"],
  "/api/tables/{name}/calendar": ["column=at&include_total=true", ""],
  "/api/tables/{name}/sample": ["n=2"],
  "/api/tables/{name}/facets": ["column=name"],
  "/api/tables/{name}/summary": ["column=name", "column=id"],
  "/api/tables/{name}/statement": [""],
  "/api/tables/{name}/export": ["", "format=ndjson"],
};
// A query has no statistics to estimate by.
for (const [path, searches] of Object.entries(REQUESTS).filter(([one]) => one.includes("{name}")))
  REQUESTS[path.replace("tables/{name}", "sql")] = searches
    .filter((search) => !/mode=(estimate|sample)/.test(search))
    .map((search) => `sql=SELECT * FROM t&${search}`);

describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, name text, at timestamp, parent integer REFERENCES t (id));
    CREATE INDEX t_at ON t (at); INSERT INTO t SELECT n, 'name ' || n, '2030-01-02 03:04:05', 1 FROM ${database.series(9)}`,
  );
  const read = async () => SwaggerParser.validate(await db.page("/api/openapi.json"));

  test("the document is valid, and has every route of the API", async () => {
    const routes = ROUTE_PATHS.filter((path) => /^\/api\/\w/.test(path)).map((path) =>
      path.replace("[name]", "{name}"),
    );
    expect(Object.keys((await read()).paths).sort()).toEqual(routes.sort());
    expect(Object.keys(REQUESTS).sort()).toEqual(routes.sort());
  });

  test("real responses have the shapes that it gives", async () => {
    const { paths } = await read();
    db.served.settings.allowSql = true;
    const ajv = addFormats(new Ajv({ strict: false }));
    for (const [path, searches] of Object.entries(REQUESTS))
      for (const search of searches)
        for (const accept of ["*/*", "application/vnd.api+json"]) {
          const url = `${path.replace("{name}", "t")}?${search}`;
          const { status, headers, body } = await db.get(url, { headers: { accept } });
          // Any error fits the default shape, so only the requests that are meant to fail may do so.
          if (accept === "*/*")
            expect(status, url).toBe(
              /limit=x|size\]=5000|calendar\?(sql.* t&)?$/.test(url) ? 400 : 200,
            );
          const { responses } = paths[path].get;
          const type = headers.get("content-type").split(";")[0];
          const { schema } = (responses[status] ?? responses.default).content[type];
          for (const value of type.includes("ndjson") ? body : [body])
            expect(ajv.validate(schema, value), `${url} ${ajv.errorsText()}`).toBe(true);
        }
  });

  test("each typed parameter is really checked, under its configured name", async () => {
    await db.configure({ paramNames: { limit: "per_page" } });
    db.served.settings.allowSql = true;
    const checked = [];
    for (const [path, { get }] of Object.entries((await read()).paths))
      for (const { name, schema } of get.parameters.filter(
        ({ schema }) => schema.enum || /integer|number|boolean/.test(schema.type),
      )) {
        const value = schema.minimum === undefined ? "x" : schema.minimum - 1;
        expectRefused(
          await db.get(
            `${path.replace("{name}", "t")}?sql=SELECT * FROM t&column=at&${name}=${value}`,
          ),
          name,
        );
        checked.push(name);
      }
    expect(checked).toContain("per_page");
  });
});
