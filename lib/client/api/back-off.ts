const PAUSES_MS = [1000, 2000, 4000, 8000];

/** How long to wait before trying again, after this many earlier tries have failed. */
export function backOff(failures: number): number {
  return PAUSES_MS[failures] ?? PAUSES_MS.at(-1)!;
}
