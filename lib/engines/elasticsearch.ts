/** Elasticsearch and OpenSearch, which agree on all that is used here. */
import { digestOf } from "../digest";
import { Failure } from "../failure";
import { parseExact, stringifyExact } from "../json";
import { byOffset } from "./offsets";
import { aboutIndex, askEngine, engineTimedOut, keyText, notAnEngine } from "./request";
import type { EngineSearch, Hit, HitPosition, Results } from "./types";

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

export async function elasticsearch(search: EngineSearch): Promise<Results> {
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
    keyText(keyField ? _source?.[keyField] : _id);

  const total: Results["total"] = async ({ estimate, upTo = estimate ? WINDOW : undefined }) => {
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

  async function read(beyond: HitPosition | null, backward: boolean, size: number): Promise<Hit[]> {
    const { hits } = await ask({
      size: Math.min(size, window),
      sort: [{ _score: backward ? "asc" : "desc" }, { [tiebreaker!]: backward ? "desc" : "asc" }],
      ...(beyond && { search_after: beyond.map(parseExact) }),
    });
    const found = hits.map((hit) => ({
      key: keyOf(hit),
      position: hit.sort.map((value) => stringifyExact(value)),
    }));
    const more = size > window && found.length === window;
    return more
      ? [...found, ...(await read(found.at(-1)!.position, backward, size - window))]
      : found;
  }

  return { paging: "keyset", window: Infinity, read, total, compare, isPosition };
}

/** Every word must be in some field. `multi_match` knows no operators. */
function queryFor({ config, words, prefix, only }: EngineSearch): object {
  // Searchkick keeps the words of a field in its `analyzed` subfield.
  const fields = config.fields ?? only?.flatMap((name) => [name, `${name}.*`]) ?? ["*"];
  const must = words.map((query, i) => ({
    multi_match: {
      query,
      fields,
      type: prefix && i === words.length - 1 ? "bool_prefix" : "best_fields",
      operator: "and",
      lenient: true,
      // A stop word would otherwise match nothing, and so fail the whole search.
      zero_terms_query: "all",
    },
  }));
  return { bool: { must } };
}

/** `search_after` needs a unique field with doc values. `_id` has none, and sorting by it fills the engine's heap. */
async function findTiebreaker(search: EngineSearch, index: string): Promise<string | undefined> {
  const name = search.config.keyField ?? search.key;
  const names = [name, `${name}.keyword`];
  const { fields } = await askEngine<{
    fields?: Record<string, Record<string, { aggregatable: boolean }>>;
  }>(search, `${index}/_field_caps?fields=${encodeURIComponent(names.join())}`);
  return names.find((field) => {
    const [[type, can] = [], other] = Object.entries(fields?.[field] ?? {});
    return type !== "text" && can?.aggregatable && !other;
  });
}

/** As the engine does: by score, then numbers by value and keywords by their bytes. */
function compare([scoreA, a]: HitPosition, [scoreB, b]: HitPosition): number {
  if (Number(scoreA) !== Number(scoreB)) return Number(scoreB) - Number(scoreA);
  if (/^-?\d+$/.test(a!) && /^-?\d+$/.test(b!)) return Number(BigInt(a!) - BigInt(b!));
  const [left, right] = [a!, b!].map((json) => JSON.parse(json) as unknown);
  return typeof left === "number"
    ? left - Number(right)
    : Buffer.compare(Buffer.from(String(left)), Buffer.from(String(right)));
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
