import type { EngineConfig } from "../config/schema";
import { elasticsearch } from "./elasticsearch";
import { meilisearch } from "./meilisearch";
import { byOffset } from "./offsets";
import type { Engine, EngineSearch, Results } from "./types";

const ENGINES: Record<EngineConfig["engine"], Engine> = {
  elasticsearch,
  opensearch: elasticsearch,
  meilisearch,
};

export async function openResults(search: EngineSearch): Promise<Results> {
  const words = search.words.filter((word) => /[\p{L}\p{N}]/u.test(word));
  // Engines drop punctuation, and take a search with nothing left in it for a request for everything.
  if (words.length === 0)
    return byOffset(
      Infinity,
      async () => [],
      async () => ({ count: 0, relation: "exact" }),
    );
  return ENGINES[search.config.engine]({ ...search, words });
}
