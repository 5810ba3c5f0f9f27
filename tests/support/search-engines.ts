/**
 * Stand-ins for the search engines, written from their documentation. Each takes documents as the real one
 * does, so that one suite runs against either, and refuses any part of a request that it does not know.
 */

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

const tokens = (value) =>
  String(value ?? "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

function known(object, ...keys) {
  const strange = Object.keys(object).find((key) => !keys.includes(key));
  if (strange) throw [400, { code: "bad_request", error: { type: `unknown_${strange}` } }];
  return object;
}

/** Both engines know a member of an object by its dotted path. */
const flatten = (document, prefix = "") =>
  Object.fromEntries(
    Object.entries(document).flatMap(([name, value]) =>
      typeof value === "object"
        ? Object.entries(flatten(value, `${prefix}${name}.`))
        : [[prefix + name, value]],
    ),
  );

/** Each search reads every document, so a document is split into words only once. */
const wordsByDocument = new WeakMap();

function occurrences(document, fields, word, prefix) {
  if (!wordsByDocument.has(document))
    wordsByDocument.set(
      document,
      Object.entries(flatten(document)).map(([field, value]) => [field, tokens(value)]),
    );
  let count = 0;
  for (const [field, words] of wordsByDocument.get(document))
    if (fields.includes("*") || fields.includes(field))
      for (const token of words) if (prefix ? token.startsWith(word) : token === word) count++;
  return count;
}

/** How often a document holds a query's words, or null if it does not match. Its analyser drops "the". */
function matchCount({ bool, ids, multi_match: match }, hit) {
  if (ids) return ids.values.includes(hit._id) ? 0 : null;
  if (match) {
    const words = tokens(match.query).filter((word) => word !== "the");
    if (words.length === 0) return match.zero_terms_query === "all" ? 0 : null;
    const counts = words.map((word, i) =>
      occurrences(
        hit._source,
        match.fields,
        word,
        match.type === "bool_prefix" && i === words.length - 1,
      ),
    );
    return counts.includes(0) ? null : counts.reduce((a, b) => a + b);
  }
  known(bool, "must", "filter", "should", "minimum_should_match");
  const [must, filter, should] = [bool.must, bool.filter, bool.should].map((queries = []) =>
    queries.map((query) => matchCount(query, hit)),
  );
  const enough =
    should.filter((count) => count !== null).length >= (bool.minimum_should_match ?? 0);
  return enough && ![...must, ...filter].includes(null)
    ? [...must, ...should].reduce((a, b) => a + b, 0)
    : null;
}

function elasticsearch(indexes, method, [name, route], body, params) {
  if (method === "PUT") return void indexes.set(name, { documents: [], ...JSON.parse(body) });
  if (method === "DELETE") return void indexes.delete(name);
  const index = indexes.get(name);
  if (!index) throw [404, { error: { type: "index_not_found_exception" } }];
  const types = index.mappings.properties;
  if (route === "_bulk") {
    const lines = body
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    for (let i = 0; i < lines.length; i += 2)
      index.documents.push({ _id: lines[i].index._id, _source: lines[i + 1] });
    return;
  }
  if (route === "_field_caps") {
    const asked = params
      .get("fields")
      .split(",")
      .filter((field) => types[field]);
    return {
      fields: Object.fromEntries(
        asked.map((field) => [
          field,
          { [types[field].type]: { aggregatable: types[field].type !== "text" } },
        ]),
      ),
    };
  }

  const request = known(
    JSON.parse(body),
    "query",
    "_source",
    "track_total_hits",
    "timeout",
    "from",
    "size",
    "sort",
    "search_after",
  );
  const {
    from = 0,
    size = 10,
    sort = [{ _score: "desc" }],
    track_total_hits: track = 10_000,
  } = request;
  const sorts = sort.map((item) => Object.entries(item)[0]);
  if (
    from + size > (index.settings?.max_result_window ?? 10_000) ||
    sorts.some(([field]) => field === "_id" || types[field]?.type === "text")
  )
    throw [400, { error: { type: "illegal_argument_exception" } }];
  const isLess = (field, a, b) =>
    types[field]?.type === "ip" ? a.localeCompare(b, "en", { numeric: true }) < 0 : a < b;
  const compare = (a, b) =>
    sorts
      .map(([field, way], i) =>
        a[i] === b[i] ? 0 : isLess(field, a[i], b[i]) === (way === "asc") ? -1 : 1,
      )
      .find(Boolean) ?? 0;
  const hits = index.documents
    .flatMap(({ _id, _source }) => {
      const count = matchCount(request.query, { _id, _source });
      const score = Number(Math.fround(Math.sqrt(count)).toPrecision(8));
      const values = sorts.map(([field]) => (field === "_score" ? score : flatten(_source)[field]));
      return count === null
        ? []
        : { _id, _source: request._source ? _source : undefined, sort: values };
    })
    .sort((a, b) => compare(a.sort, b.sort));
  const most = track === true ? Infinity : track;
  return {
    timed_out: false,
    _shards: { failed: 0 },
    hits: {
      total:
        track === false
          ? undefined
          : { value: Math.min(hits.length, most), relation: hits.length > most ? "gte" : "eq" },
      hits: hits
        .filter((hit) => !request.search_after || compare(hit.sort, request.search_after) > 0)
        .slice(from, from + size),
    },
  };
}

function meilisearch(indexes, method, [root, name, route, setting], body) {
  if (root === "tasks") return { status: "succeeded" };
  if (method === "DELETE") return void indexes.delete(name);
  if (route === "documents")
    return void indexes.set(name, { documents: JSON.parse(body), maxTotalHits: 1000 });
  const index = indexes.get(name);
  if (!index) throw [404, { code: "index_not_found" }];
  if (setting === "searchable-attributes" && method === "PUT")
    return void (index.searchable = JSON.parse(body));
  if (route === "settings")
    return { maxTotalHits: Object.assign(index, JSON.parse(body || "{}")).maxTotalHits };

  const request = known(
    JSON.parse(body),
    "q",
    "matchingStrategy",
    "attributesToRetrieve",
    "attributesToSearchOn",
    "offset",
    "limit",
    "page",
    "hitsPerPage",
  );
  const { q, offset = 0, limit = 20, page, hitsPerPage = 20 } = request;
  const searchable = index.searchable ?? ["*"];
  const strange = request.attributesToSearchOn?.find(
    (field) => searchable[0] !== "*" && !searchable.includes(field),
  );
  if (strange)
    throw [
      400,
      {
        code: "invalid_search_attributes_to_search_on",
        message: `Attribute \`${strange}\` is not searchable.`,
      },
    ];
  const fields = request.attributesToSearchOn ?? searchable;
  const excluded = (q.match(/(?<=^|\s)-\S+/g) ?? []).flatMap(tokens);
  const words = tokens(q)
    .filter((word) => !excluded.includes(word))
    .slice(0, 10);
  const hits = index.documents
    .filter((document) => !excluded.some((word) => occurrences(document, fields, word)))
    .filter((document) =>
      words[request.matchingStrategy === "all" ? "every" : "some"]((word, i) =>
        occurrences(document, fields, word, i === words.length - 1),
      ),
    )
    .sort((a, b) => occurrences(b, fields, words[0]) - occurrences(a, fields, words[0]))
    .slice(0, index.maxTotalHits)
    .map((document) =>
      Object.fromEntries(
        Object.entries(document).filter(
          ([key]) =>
            request.attributesToRetrieve?.some((path) => path.split(".")[0] === key) ?? true,
        ),
      ),
    );
  return page
    ? { hits: hits.slice((page - 1) * hitsPerPage, page * hitsPerPage), totalHits: hits.length }
    : { hits: hits.slice(offset, offset + limit), estimatedTotalHits: hits.length };
}

/** Set `interfere` to answer in its place. */
export async function startStandIn(engine) {
  const indexes = new Map();
  const standIn = { requests: [], interfere: null };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    standIn.requests.push({ url: request.url, body, headers: request.headers });
    if (standIn.interfere) return standIn.interfere(response);
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    try {
      const answer = (engine === "meilisearch" ? meilisearch : elasticsearch)(
        indexes,
        request.method,
        pathname.split("/").slice(1),
        body,
        searchParams,
      );
      response.end(JSON.stringify(answer ?? {}));
    } catch (refusal) {
      response
        .writeHead(refusal[0] ?? 500)
        .end(JSON.stringify(refusal[1] ?? { code: String(refusal) }));
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  standIn.url = `http://127.0.0.1:${server.address().port}`;
  standIn.stop = () => server.close().closeAllConnections();
  return standIn;
}

/** Makes an index of `{id, …}` documents through the engine's own API. */
export async function loadIndex(
  engine,
  url,
  documents,
  { window, idType = "long", types, searchable } = {},
) {
  const index = `rowseek-test-${randomUUID()}`;
  async function call(method, route, body) {
    const response = await fetch(url + route, {
      method,
      headers: { "content-type": "application/json" },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
    const answer = await response.json();
    // Meilisearch queues its writes.
    for (let task = answer; /enqueued|processing/.test(task.status); await sleep(50))
      task = await (await fetch(`${url}/tasks/${answer.taskUid}`)).json();
    return answer;
  }
  const config = { engine, url, index };
  if (engine === "meilisearch") {
    await call("POST", `/indexes/${index}/documents?primaryKey=id`, documents);
    if (searchable)
      await call("PUT", `/indexes/${index}/settings/searchable-attributes`, searchable);
    if (window)
      await call("PATCH", `/indexes/${index}/settings/pagination`, { maxTotalHits: window });
    return {
      config,
      ranking: async (q) =>
        (
          await call("POST", `/indexes/${index}/search`, {
            q,
            limit: 1000,
            matchingStrategy: "all",
          })
        ).hits.map(({ id }) => id),
      drop: () => call("DELETE", `/indexes/${index}`),
    };
  }
  await call("PUT", `/${index}`, {
    settings: { number_of_shards: 1, max_result_window: window },
    mappings: { properties: { id: { type: idType }, ...types } },
  });
  await call(
    "POST",
    `/${index}/_bulk?refresh=true`,
    documents.map((one) => `{"index":{"_id":"${one.id}"}}\n${JSON.stringify(one)}\n`).join(""),
  );
  return {
    config: { ...config, window },
    ranking: async (query) =>
      (
        await call("POST", `/${index}/_search`, {
          size: window ?? 1000,
          query: { bool: { must: [{ multi_match: { query, fields: ["*"], lenient: true } }] } },
        })
      ).hits.hits.map(({ _id }) => Number(_id)),
    drop: () => call("DELETE", `/${index}`),
  };
}
