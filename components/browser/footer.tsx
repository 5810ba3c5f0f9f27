import type { Indexing } from "@/lib/client/use-indexing";
import type { List } from "@/lib/client/use-list";
import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Popover, Section } from "../ui/popover";
import { Snippet } from "../ui/snippet";
import styles from "./browser.module.css";

interface Props {
  list: List;
  indexing: Indexing;
  /** The pager, when there is one. */
  children: ReactNode;
  paged: boolean;
  onPaged(paged: boolean): void;
}

export function Footer({ list, indexing, children, paged, onPaged }: Props): ReactNode {
  const { page } = list;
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
      {page && !page.ranked && !page.indexed && !indexing.handled && (
        <IndexAdvice advice={page.advice} />
      )}
      <div className={styles.activity} data-busy={list.loading} />
    </footer>
  );
}

function IndexAdvice({ advice }: { advice: string | undefined }): ReactNode {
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
            The database has to sort rows for each page, which is slow on a big table.{" "}
            {advice
              ? "This index would make every page a seek. Rowseek only reads, so run it yourself:"
              : "There is no key here for an index to end with, so none can serve the whole order."}
          </p>
          {advice && <Snippet name="statement" text={advice} />}
        </Section>
      )}
    </Popover>
  );
}
