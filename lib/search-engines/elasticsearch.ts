/** Elasticsearch and OpenSearch, which agree on all that is used here. */
import { digestOf } from "@/lib/shared/digest";
import { Failure } from "@/lib/shared/failure";
import { parseExact, stringifyExact } from "@/lib/shared/json";
import { byOffset } from "./offsets";
import { aboutIndex, askEngine, engineTimedOut, keyIn, notAnEngine } from "./request";
import type { EngineSearch, Hit, HitPosition, SearchResults } from "./types";

/** The default of `index.max_result_window`. */
const WINDOW = 10_000;

interface Answer {
  timed_out?: boolean;
  _shards?: { failed: number };
  hits: {
    total: { value: number; relation: "eq" | "gte" };
    hits: { _id: string; _source?: Record<string, unknown>; sort: unknown[] }[];
  };
}

export async function elasticsearch(search: EngineSearch): Promise<SearchResults> {
  const { config, words, timeoutMs } = search;
  const { keyField, window = WINDOW } = config;
  const index = `/${encodeURIComponent(config.index)}`;
  // Replicas score a little differently. One preference keeps a whole walk on the same copies.
  const route = `${index}/_search?allow_partial_search_results=false&preference=rowseek${digestOf(words.join(" "))}`;

  async function ask(body: object): Promise<Answer["hits"]> {
    const common = {
      query: queryFor(search),
      _source: keyField ? [keyField] : false,
      track_total_hits: false,
      timeout: `${timeoutMs}ms`,
    };
    const answer = await askEngine<Answer>(search, route, { ...common, ...body });
    if (answer.timed_out) throw engineTimedOut(timeoutMs);
    if (answer._shards?.failed)
      throw new Failure(
        "unavailable",
        "Some of the search engine's shards did not answer. Try again.",
      );
    if (!Array.isArray(answer.hits?.hits)) throw notAnEngine();
    return answer.hits;
  }

  const keyOf = ({ _id, _source }: Answer["hits"]["hits"][number]): string =>
    keyField ? keyIn(_source, keyField) : _id;

  const total: SearchResults["total"] = async ({
    estimate,
    upTo = estimate ? WINDOW : undefined,
  }) => {
    const { value, relation } = (await ask({ size: 0, track_total_hits: upTo ?? true })).total;
    return { count: value, relation: relation === "eq" ? "exact" : "at_least" };
  };

  const tiebreaker =
    config.tiebreaker ?? (await aboutIndex(config, () => findTiebreaker(search, index)));
  if (!tiebreaker)
    return byOffset(
      window,
      async (from, size) => (await ask({ from, size })).hits.map(keyOf),
      total,
    );

  const sorted = (beyond: HitPosition | null, backward: boolean): object => ({
    sort: [{ _score: backward ? "asc" : "desc" }, { [tiebreaker]: backward ? "desc" : "asc" }],
    ...(beyond && { search_after: beyond.map(parseExact) }),
  });

  async function read(beyond: HitPosition | null, backward: boolean, size: number): Promise<Hit[]> {
    const { hits } = await ask({ size: Math.min(size, window), ...sorted(beyond, backward) });
    const found = hits.map((hit) => ({
      key: keyOf(hit),
      id: hit._id,
      position: hit.sort.map((value) => stringifyExact(value)),
    }));
    const more = size > window && found.length === window;
    return more
      ? [...found, ...(await read(found.at(-1)!.position, backward, size - window))]
      : found;
  }

  /**
   * Returns those of the hits that lie beyond a position, by running the same search on only these documents. The
   * filter changes no score.
   */
  async function among(hits: Hit[], position: HitPosition, backward: boolean): Promise<Hit[]> {
    const kept: Hit[] = [];
    for (let from = 0; from < hits.length; from += window) {
      const some = hits.slice(from, from + window);
      const query = queryFor(search, { ids: { values: some.map(({ id }) => id) } });
      const found = await ask({ query, size: some.length, ...sorted(position, backward) });
      const ids = new Set(found.hits.map(({ _id }) => _id));
      kept.push(...some.filter(({ id }) => ids.has(id!)));
    }
    return kept;
  }

  return {
    paging: "keyset",
    window: Infinity,
    read,
    total,
    before: (hits, position) => among(hits, position, true),
    after: (hits, position) => among(hits, position, false),
    isPosition,
  };
}

/** Writes the query that every word is in some field. `multi_match` gives no character a special meaning. */
function queryFor({ config, words, prefix, only }: EngineSearch, ...filters: object[]): object {
  // Searchkick keeps the words of a field in its `analyzed` subfield.
  const fields = config.fields ?? only?.flatMap((name) => [name, `${name}.*`]) ?? ["*"];
  const matches = (whenNoTerms: "all" | "none"): object[] =>
    words.map((query, i) => ({
      multi_match: {
        query,
        fields,
        type: prefix && i === words.length - 1 ? "bool_prefix" : "best_fields",
        operator: "and",
        lenient: true,
        zero_terms_query: whenNoTerms,
      },
    }));
  // A stop word must not fail the search, so it matches everything. Some word must then really be found.
  const someWord = { bool: { should: matches("none"), minimum_should_match: 1 } };
  return { bool: { must: matches("all"), filter: [someWord, ...filters] } };
}

/**
 * Finds a field for `search_after`, which needs a unique one with doc values. `_id` has none, and sorting by it fills
 * the engine's heap.
 */
async function findTiebreaker(search: EngineSearch, index: string): Promise<string | undefined> {
  const name = search.config.keyField ?? search.key;
  const names = [name, `${name}.keyword`];
  const { fields } = await askEngine<{
    fields?: Record<string, Record<string, { aggregatable: boolean }>>;
  }>(search, `${index}/_field_caps?fields=${encodeURIComponent(names.join())}`);
  // The answer lists a field's parents too. Inside a `nested` one, a plain sort finds no values.
  if (Object.values(fields ?? {}).some((types) => "nested" in types)) return undefined;
  return names.find((field) => {
    const [[type, can] = [], other] = Object.entries(fields?.[field] ?? {});
    return type !== "text" && can?.aggregatable && !other;
  });
}

function isPosition(values: HitPosition): boolean {
  try {
    const [score, tie] = values.map((json) => JSON.parse(json) as unknown);
    return (
      values.length === 2 && typeof score === "number" && (typeof tie !== "object" || tie === null)
    );
  } catch {
    return false;
  }
}
