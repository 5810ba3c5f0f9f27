import { ArrowDown, ArrowUp, Radio, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Follow } from "@/lib/client/hooks/use-follow";
import { amount } from "@/lib/shared/amounts";
import { Popover, Section } from "../ui/popover";
import shared from "./browser.module.css";
import styles from "./follow.module.css";

const MAY_MISS = "May miss new rows";

/** The Follow button, and whatever keeps new rows from coming. */
export function FollowControl({
  follow,
  onChange,
}: {
  follow: Follow | undefined;
  onChange(on: boolean): void;
}): ReactNode {
  const { error, heldBack, warning, newestFirst } = follow ?? {};
  const trigger = (
    <button className={shared.warning}>
      <TriangleAlert size={14} /> {MAY_MISS}
    </button>
  );
  return (
    <>
      <button
        className={styles.follow}
        data-action={follow ? "Stop following" : "Follow new rows"}
        aria-pressed={!!follow}
        title="Show new rows as they come"
        onClick={() => onChange(!follow)}
      >
        <Radio size={14} /> Follow
      </button>
      {error ? (
        <span role="alert">{error.message} Trying again…</span>
      ) : (
        (heldBack || newestFirst) && (
          <span className="muted">
            {heldBack ? "Waiting for an open transaction to end" : "New rows come at the top"}
          </span>
        )
      )}
      {warning && (
        <Popover label={MAY_MISS} trigger={trigger}>
          {() => (
            <Section title={MAY_MISS}>
              <p>{warning} Sort by a column that only grows, or press Refresh now and then.</p>
            </Section>
          )}
        </Popover>
      )}
    </>
  );
}

/** Floats over the grid while new rows lie out of sight. */
export function NewRows({ follow: { unseen, newestFirst, show } }: { follow: Follow }): ReactNode {
  const Arrow = newestFirst ? ArrowUp : ArrowDown;
  return (
    <div aria-live="polite" className={styles.arrivals} data-top={newestFirst || undefined}>
      {unseen > 0 && (
        <button className="primary" onClick={show}>
          <Arrow size={14} /> {amount(unseen, "new row")}
        </button>
      )}
    </div>
  );
}
