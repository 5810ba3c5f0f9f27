import { invalid } from "../failure";
import { byOffset } from "./offsets";
import { aboutIndex, askEngine, EngineRefusal, keyText, notAnEngine } from "./request";
import type { EngineSearch, Results } from "./types";

/** The default of `pagination.maxTotalHits`, which caps the totals as well as the hits. */
const WINDOW = 1000;
/** Meilisearch passes over any words after these. */
const MOST_WORDS = 10;

interface Answer {
  hits: Record<string, unknown>[];
  totalHits: number;
  estimatedTotalHits: number;
}

export async function meilisearch(search: EngineSearch): Promise<Results> {
  const { config } = search;
  const { keyField = search.key, fields = search.only } = config;
  const index = `/indexes/${encodeURIComponent(config.index)}`;
  // Quotes would make a phrase, and a leading minus would exclude a word.
  const words = search.words
    .join(" ")
    .split(/[\s"]+/)
    .map((word) => word.replace(/^-+/, ""))
    .filter(Boolean);
  if (words.length > MOST_WORDS)
    throw invalid(search.input, `Meilisearch takes at most ${MOST_WORDS} words.`);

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

  const window = config.window ?? (await aboutIndex(config, () => findWindow(search, index)));
  return byOffset(
    window,
    async (offset, limit) =>
      (await ask({ offset, limit })).hits.map((hit) => keyText(hit[keyField])),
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
