/**
 * Maps a list of any length onto a scrollbar. Browsers cap an element's height at 17 to 33 million pixels, so a longer
 * list is scaled down, except near its ends. An offset is in the pixels that the list would have unscaled.
 */
export interface ScrollTrack {
  /** The list's unscaled height. */
  content: number;
  viewport: number;
}

const MAX_HEIGHT = 8_000_000;
/**
 * This many pixels at each end are not scaled, so that a wheel does not run out of scrollbar before it runs out of
 * rows.
 */
const MARGIN = 200_000;
/**
 * A scroll event of fewer pixels comes from a wheel or a finger. Dragging a scaled scrollbar by one pixel moves more.
 */
const NUDGE = 3500;

export function heightOf({ content }: ScrollTrack): number {
  return Math.min(content, MAX_HEIGHT);
}

export function clampOffset({ content, viewport }: ScrollTrack, offset: number): number {
  return Math.max(0, Math.min(offset, content - viewport));
}

export function scrollTopFor(track: ScrollTrack, offset: number): number {
  return stretch(
    clampOffset(track, offset),
    track.content - track.viewport,
    heightOf(track) - track.viewport,
  );
}

/**
 * Returns the offset after a scroll. A small move shifts the rows pixel for pixel, and a large one lands in proportion.
 */
export function offsetAfterScroll(
  track: ScrollTrack,
  offset: number,
  from: number,
  to: number,
): number {
  const range = heightOf(track) - track.viewport;
  if (track.content <= MAX_HEIGHT) return to;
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
