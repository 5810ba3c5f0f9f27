import { TriangleAlert } from "lucide-react";
import { useRef, type ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import { useEarlyChange } from "@/lib/client/hooks/use-early-change";
import type { Indexing } from "@/lib/client/hooks/use-indexing";
import { useIsSmall } from "@/lib/client/hooks/use-is-small";
import type { List } from "@/lib/client/hooks/use-list";
import { Popover, Section } from "../ui/popover";
import { Snippet } from "../ui/snippet";
import styles from "./browser.module.css";
import { ImportReport } from "./import-report";
import { RowAge } from "./row-age";

interface Props {
  table: TableInfo;
  list: List;
  indexing: Indexing;
  /** The pager, when there is one. */
  children: ReactNode;
  paged: boolean;
  onPaged(paged: boolean): void;
  onRefresh(): void;
  /** Whether a view or query is in the order of its own ORDER BY. It is missing where there is no such choice. */
  ownOrder: boolean | undefined;
  onOwnOrder(on: boolean): void;
}

export function Footer({
  table,
  list,
  indexing,
  children,
  paged,
  onPaged,
  onRefresh,
  ownOrder,
  onOwnOrder,
}: Props): ReactNode {
  const { page } = list;
  const box = useRef<HTMLInputElement>(null);
  useEarlyChange(box, "checked", ownOrder, onOwnOrder);
  return (
    <footer className={styles.footer}>
      <div role="group" aria-label="How to move through the rows" className={styles.modes}>
        <button aria-pressed={!paged} onClick={() => paged && onPaged(false)}>
          Scroll
        </button>
        <button aria-pressed={paged} onClick={() => paged || onPaged(true)}>
          Pages
        </button>
      </div>
      {children}
      {ownOrder !== undefined && (
        <label className="line">
          <input
            ref={box}
            type="checkbox"
            autoComplete="off"
            checked={ownOrder}
            onChange={({ target }) => onOwnOrder(target.checked)}
          />
          In its own order
        </label>
      )}
      {table.import && <ImportReport report={table.import} />}
      {indexing.build && (
        <label className={styles.indexing}>
          Indexing {indexing.build.columns.join(", ")}
          <progress value={indexing.build.progress} />
          <span aria-hidden>{Math.round(indexing.build.progress * 100)}%</span>
        </label>
      )}
      {page?.ranked && (
        <span className={styles.note}>
          Best matches first
          {list.cutOff && ". The search engine gives no more: add a word to see others."}
        </span>
      )}
      {page &&
        !page.ranked &&
        !page.indexed &&
        table.kind !== "query" &&
        !ownOrder &&
        !indexing.handled && <IndexAdvice table={table} list={list} advice={page.advice} />}
      {list.readAt && <RowAge readAt={list.readAt} onRefresh={onRefresh} />}
      <div className={styles.activity} data-busy={list.loading} />
    </footer>
  );
}

function IndexAdvice({
  table,
  list,
  advice,
}: Pick<Props, "table" | "list"> & { advice: string | undefined }): ReactNode {
  if (useIsSmall(table, list) !== false) return null;
  const hasKey = table.key.length > 0;
  const trigger = (
    <button className={styles.warning}>
      <TriangleAlert size={14} /> No index for this order
    </button>
  );
  return (
    <Popover label="No index for this order" trigger={trigger}>
      {() => (
        <Section title="No index for this order">
          <p>
            The database has to sort these rows, which takes a while on a big table. One sort then
            serves many pages.{" "}
            {advice
              ? "This index would make every page a seek. Rowseek only reads, so run it yourself:"
              : hasKey
                ? "Rowseek knows of no index that would serve it here."
                : "There is no key here for an index to end with, so none can serve the whole order."}
          </p>
          {advice && <Snippet name="statement" text={advice} />}
        </Section>
      )}
    </Popover>
  );
}
