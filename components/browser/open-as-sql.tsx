import { useMutation } from "@tanstack/react-query";
import { SquareTerminal } from "lucide-react";
import type { ReactNode } from "react";
import { apiPath, sqlPath } from "@/lib/client/api/paths";
import { fetchData } from "@/lib/client/api/requests";
import { exportQueryString } from "@/lib/client/url-state/query-string";

/** Goes to the SQL page, with a SELECT that gives these rows. */
export function OpenAsSql({
  table,
  queryString,
}: {
  table: string;
  queryString: string;
}): ReactNode {
  const { mutate, error } = useMutation({
    mutationFn: () =>
      fetchData<{ sql: string }>(apiPath(table, "statement", exportQueryString(queryString))),
    onSuccess: ({ sql }) => window.location.assign(sqlPath(sql)),
    networkMode: "always",
  });
  return (
    <>
      <button data-action="Open as SQL" title="Open as SQL" onClick={() => mutate()}>
        <SquareTerminal size={14} />
        <span className="wide">Open as SQL</span>
      </button>
      {error && <span role="alert">{error.message}</span>}
    </>
  );
}
