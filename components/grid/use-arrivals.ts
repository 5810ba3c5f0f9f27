import { useEffect, useRef } from "react";
import type { Follow } from "@/lib/client/hooks/use-follow";
import type { List } from "@/lib/client/hooks/use-list";
import type { RowScroll } from "./use-row-scroll";

/** With more new rows than this, opening the list anew at its end is quicker than paging there. */
const FAR = 500;

/**
 * Brings new rows in once their end of the list is in sight. The view moves with them only if it was there before they
 * came, so nothing moves under a person who is reading elsewhere.
 */
export function useArrivals(
  follow: Follow | undefined,
  list: List,
  down: RowScroll,
  refresh: (fromTop: boolean) => void,
): void {
  const { extent, loaded, loading } = list;
  const isThere = follow?.newestFirst
    ? list.hasTop && down.seen.start <= extent.start
    : list.hasBottom && down.seen.end >= extent.end;
  const wasThere = useRef(false);
  const isChasing = useRef(false);

  useEffect(() => {
    if (!follow || list.error || list.stopped) isChasing.current = false;
    if (!follow || list.stopped) return;
    if (isChasing.current) {
      // The new rows may take several pages, and each is asked for when the end of the last is in sight.
      if (down.seen.end < extent.end) down.moveTo(Infinity);
      else isChasing.current = loading || loaded.hasNext;
      if (isChasing.current) return;
    }
    if (follow.unseen === 0 || !isThere) wasThere.current = isThere;
    if (follow.unseen === 0 || !isThere || loading) return;
    const stays = wasThere.current;
    if (stays && !follow.newestFirst && follow.unseen > FAR) return follow.show();
    follow.take();
    refresh(stays && !!follow.newestFirst);
    isChasing.current = stays && !follow.newestFirst;
  });
}
