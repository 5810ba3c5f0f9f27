import type { ComponentProps, ReactNode } from "react";
import { structurePath } from "@/lib/client/api/paths";

/** Opens a table's structure without loading the home page again. */
export function StructureLink({
  table,
  ...props
}: ComponentProps<"a"> & { table: string }): ReactNode {
  return (
    <a
      {...props}
      href={structurePath(table)}
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        history.pushState(null, "", structurePath(table));
      }}
    />
  );
}
