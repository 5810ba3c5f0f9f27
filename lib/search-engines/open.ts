import type { EngineConfig } from "@/lib/config/schema";
import { elasticsearch } from "./elasticsearch";
import { meilisearch } from "./meilisearch";
import { NO_RESULTS } from "./offsets";
import type { Engine, EngineSearch, SearchResults } from "./types";

const ENGINES: Record<EngineConfig["engine"], Engine> = {
  elasticsearch,
  opensearch: elasticsearch,
  meilisearch,
};

export async function openResults(search: EngineSearch): Promise<SearchResults> {
  const words = search.words.filter((word) => /[\p{L}\p{N}]/u.test(word));
  // Engines drop punctuation, and take a search with nothing left in it for a request for everything.
  if (words.length === 0) return NO_RESULTS;
  return ENGINES[search.config.engine]({ ...search, words });
}
