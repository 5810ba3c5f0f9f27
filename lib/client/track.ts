/**
 * Maps a list of any length onto a scrollbar. Browsers cap an element's height at 17 to 33 million pixels,
 * so a longer list is squeezed, except near its ends. Offsets are in the list's own pixels.
 */
export interface Track {
  /** The list's height, were it not squeezed. */
  content: number;
  viewport: number;
}

const MOST_HEIGHT = 8_000_000;
/** Unsqueezed at each end, so that a wheel does not run out of scrollbar before it runs out of rows. */
const MARGIN = 200_000;
/** A wheel or a finger moves less than this between events; one pixel of a squeezed scrollbar moves more. */
const NUDGE = 3500;

export function heightOf({ content }: Track): number {
  return Math.min(content, MOST_HEIGHT);
}

export function clampOffset({ content, viewport }: Track, offset: number): number {
  return Math.max(0, Math.min(offset, content - viewport));
}

export function scrollTopFor(track: Track, offset: number): number {
  return stretch(
    clampOffset(track, offset),
    track.content - track.viewport,
    heightOf(track) - track.viewport,
  );
}

/** Where a change of `scrollTop` leads. A nudge moves the rows pixel for pixel; a leap lands in proportion. */
export function offsetAfterScroll(track: Track, offset: number, from: number, to: number): number {
  const range = heightOf(track) - track.viewport;
  if (track.content <= MOST_HEIGHT) return to;
  const nudged = Math.abs(to - from) < NUDGE && to > 0 && to < range - 1;
  return clampOffset(
    track,
    nudged ? offset + to - from : stretch(to, range, track.content - track.viewport),
  );
}

function stretch(value: number, from: number, to: number): number {
  if (from === to || value <= MARGIN) return value;
  if (value >= from - MARGIN) return to - (from - value);
  return MARGIN + ((value - MARGIN) * (to - 2 * MARGIN)) / (from - 2 * MARGIN);
}
