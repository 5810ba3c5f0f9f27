import type { ReactNode } from "react";
import type { useRows } from "@/lib/client/use-rows";

interface Props {
  list: ReturnType<typeof useRows>;
  loaded: number;
  filtered: boolean;
}

export function ListStatus({ list, loaded, filtered }: Props): ReactNode {
  if (list.isError && !list.isFetching) {
    return (
      <>
        <span role="alert">{list.error.message}</span>
        <button onClick={() => void (list.data ? list.fetchNextPage() : list.refetch())}>
          Retry
        </button>
      </>
    );
  }
  let status = "End of the rows";
  if (list.isFetching) status = "Loading…";
  else if (list.hasNextPage) status = "Scroll for more";
  else if (loaded === 0 && list.data?.pages[0]?.hasPrev) status = "Past the last row";
  else if (loaded === 0) status = filtered ? "No rows match" : "No rows";
  return <span>{status}</span>;
}
