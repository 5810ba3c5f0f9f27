export interface Settings {
  /** Rows a page, when the caller does not say. */
  limit: number;
  maxLimit: number;
  /** The most rows that a caller may pass over by OFFSET. */
  maxOffset: number;
  queryTimeoutMs: number;
  countTimeoutMs: number;
  /** Where links point, whatever the request says. */
  baseUrl: string | null;
  /** Whether links follow a proxy's forwarded headers. */
  trustProxy: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  limit: 100,
  maxLimit: 1000,
  maxOffset: 100_000,
  queryTimeoutMs: 15_000,
  countTimeoutMs: 300_000,
  baseUrl: null,
  trustProxy: false,
};
