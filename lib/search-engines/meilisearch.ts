import { invalid } from "@/lib/shared/failure";
import { byOffset, NO_RESULTS } from "./offsets";
import { aboutIndex, askEngine, EngineRefusal, keyIn, notAnEngine } from "./request";
import type { EngineSearch, SearchResults } from "./types";

/** The default of `pagination.maxTotalHits`, which caps the totals as well as the hits. */
const WINDOW = 1000;
/** Meilisearch passes over any words after these. */
const MAX_WORDS = 10;

interface Answer {
  hits: Record<string, unknown>[];
  totalHits: number;
  estimatedTotalHits: number;
}

export async function meilisearch(search: EngineSearch): Promise<SearchResults> {
  const { config } = search;
  const { keyField = search.key } = config;
  const index = `/indexes/${encodeURIComponent(config.index)}`;
  // Quotes would make a phrase, and a leading minus would exclude a word.
  const words = search.words
    .join(" ")
    .split(/[\s"]+/)
    .map((word) => word.replace(/^-+/, ""))
    .filter(Boolean);
  if (words.length > MAX_WORDS)
    throw invalid(search.input, `Meilisearch takes at most ${MAX_WORDS} words.`);

  const { window, visible } = await aboutIndex(
    config,
    async () => ({
      window: config.window ?? (await findWindow(search, index)),
      visible: config.fields ? undefined : await keepSearchable(search, index),
    }),
    search.only,
  );
  const fields = config.fields ?? visible;
  if (fields?.length === 0) return NO_RESULTS;

  async function ask(body: object): Promise<Answer> {
    const answer = await askEngine<Answer>(search, `${index}/search`, {
      q: words.join(" "),
      matchingStrategy: "all",
      attributesToRetrieve: [keyField],
      ...(fields && { attributesToSearchOn: fields }),
      ...body,
    });
    if (!Array.isArray(answer.hits)) throw notAnEngine();
    return answer;
  }

  return byOffset(
    window,
    async (offset, limit) => (await ask({ offset, limit })).hits.map((hit) => keyIn(hit, keyField)),
    async ({ estimate }) => {
      if (estimate)
        return { count: (await ask({ limit: 0 })).estimatedTotalHits, relation: "estimate" };
      // Asking by page is what makes it count.
      const count = (await ask({ page: 1, hitsPerPage: 0 })).totalHits;
      return { count, relation: count < window ? "exact" : "at_least" };
    },
  );
}

async function findWindow(search: EngineSearch, index: string): Promise<number> {
  try {
    return (
      (await askEngine<{ maxTotalHits?: number }>(search, `${index}/settings/pagination`))
        .maxTotalHits ?? WINDOW
    );
  } catch (error) {
    // A key for searching may not read settings.
    if (error instanceof EngineRefusal && error.status === 403) return WINDOW;
    throw error;
  }
}

/**
 * Those of the visible columns that are among the index's `searchableAttributes`. Meilisearch refuses a search
 * that names another, and a key for searching may not read the setting, so each refusal takes one off the list.
 */
async function keepSearchable(search: EngineSearch, index: string): Promise<string[] | undefined> {
  for (let fields = search.only; ;) {
    if (!fields?.length) return fields;
    try {
      await askEngine(search, `${index}/search`, {
        q: search.words[0],
        limit: 0,
        attributesToSearchOn: fields,
      });
      return fields;
    } catch (error) {
      if (!(error instanceof EngineRefusal && error.code.endsWith("attributes_to_search_on")))
        throw error;
      const refused = fields.find((field) => error.said.includes(`\`${field}\` is not searchable`));
      if (refused === undefined) throw error;
      fields = fields.filter((field) => field !== refused);
    }
  }
}
