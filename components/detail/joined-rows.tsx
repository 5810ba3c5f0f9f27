import { ArrowUpRight } from "lucide-react";
import type { ReactNode } from "react";
import type { KeyInfo, Row } from "@/lib/client/api/types";
import { useJoinedRows } from "@/lib/client/hooks/use-joined-rows";
import { joinedPath, joinedRows } from "@/lib/client/url-state/foreign-keys";

/** Further foreign keys get only their link, so that opening a row does not send a flood of requests. */
const LISTED_KEYS = 8;

interface Props {
  row: Row;
  keys: KeyInfo[];
  direction: "out" | "in";
}

/** The rows that one row points at, or that point at it. */
export function JoinedRows({ row, keys, direction }: Props): ReactNode {
  if (keys.length === 0) return null;
  return (
    <section>
      <h3>
        {direction === "out" ? "Rows that this one points at" : "Rows that point at this one"}
      </h3>
      <ul>
        {keys.map((key, i) => (
          <Joined
            key={i}
            row={row}
            foreignKey={key}
            direction={direction}
            isListed={i < LISTED_KEYS}
          />
        ))}
      </ul>
    </section>
  );
}

function Joined({
  row,
  foreignKey,
  direction,
  isListed,
}: Omit<Props, "keys"> & { foreignKey: KeyInfo; isListed: boolean }): ReactNode {
  const path = joinedPath(row, foreignKey, direction);
  const { data, error } = useJoinedRows(
    foreignKey.table,
    joinedRows(row, foreignKey, direction),
    isListed,
  );
  const note =
    error?.message ??
    (data?.more === "some"
      ? "and more"
      : data?.more
        ? "There may be more, which take a scan to find"
        : data?.rows.length === 0 && "None");
  return (
    <li>
      <a href={path ?? undefined}>
        {foreignKey.table} <span>by {foreignKey.columns.join(", ")}</span>{" "}
        {path && <ArrowUpRight size={13} />}
      </a>
      <ul>
        {data?.rows.map(({ name, path }) => (
          <li key={path}>
            <a href={path}>
              <bdi>{name}</bdi>
            </a>
          </li>
        ))}
        {note && <li className="muted">{note}</li>}
      </ul>
    </li>
  );
}
