/** The browser's calls to the public API. */
import { apiPath } from "./paths";
import { ApiError, errorOf, parseData, parsePage, toRaw, type Problem } from "./responses";
import type { Count, Landmark, RowsPage } from "./types";

export async function fetchPage(
  name: string,
  queryString: string,
  signal?: AbortSignal,
): Promise<RowsPage> {
  return parsePage(await toRaw(await get(apiPath(name, "rows", queryString), signal)));
}

export async function fetchData<T>(path: string, signal?: AbortSignal): Promise<T> {
  return parseData<T>(await toRaw(await get(path, signal)));
}

/** Reads the stream of landmarks to its count. `onProgress` hears of the rows passed so far. */
export async function fetchLandmarks(
  name: string,
  queryString: string,
  signal: AbortSignal,
  onProgress: (rows: number) => void,
): Promise<Count & { landmarks: Landmark[] }> {
  const response = await get(apiPath(name, "landmarks", queryString), signal);
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  const landmarks: Landmark[] = [];
  for (let rest = ""; ;) {
    const { done, value } = await reader
      .read()
      .catch(() => ({ done: true as const, value: undefined }));
    if (done) throw new Error("The count was cut off.");
    const lines = (rest + value).split("\n");
    rest = lines.pop()!;
    for (const line of lines.map(
      (text) => JSON.parse(text) as Landmark | Count | { error: Problem },
    )) {
      if ("error" in line) throw new ApiError(line.error);
      if ("count" in line) return { ...line, landmarks };
      landmarks.push(line);
    }
    onProgress(landmarks.at(-1)?.row ?? 0);
  }
}

/** Throws if a download would be refused. */
export async function checkDownload(path: string, signal: AbortSignal): Promise<true> {
  await (await get(path, signal)).body?.cancel();
  return true;
}

async function get(path: string, signal: AbortSignal | undefined): Promise<Response> {
  const response = await fetch(path, { signal }).catch((error: unknown) => {
    throw signal?.aborted ? error : new Error("Rowseek is not answering.");
  });
  if (!response.ok) throw errorOf(await toRaw(response));
  return response;
}
