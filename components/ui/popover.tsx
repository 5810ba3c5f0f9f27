import * as Primitive from "@radix-ui/react-popover";
import { useRef, useState, type ReactNode } from "react";
import styles from "./ui.module.css";

interface Props {
  label: string;
  /** A button. */
  trigger: ReactNode;
  /** Rendered only while open, so it asks the server nothing before then. */
  children(close: () => void): ReactNode;
}

export function Popover({ label, trigger, children }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);

  /** The focus goes back to the button, unless that has gone, or is in the grid, whose keys are of more use. */
  function onCloseAutoFocus(event: Event): void {
    if (button.current && !button.current.closest("[role=grid]")) return;
    event.preventDefault();
    if (document.activeElement !== document.body) return;
    document.querySelector<HTMLElement>("[role=grid]")?.focus({ preventScroll: true });
  }

  return (
    <Primitive.Root open={open} onOpenChange={setOpen}>
      <Primitive.Trigger ref={button} asChild>
        {trigger}
      </Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          aria-label={label}
          align="start"
          sideOffset={6}
          collisionPadding={8}
          className={styles.popover}
          onCloseAutoFocus={onCloseAutoFocus}
        >
          {open && children(() => setOpen(false))}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** One part of a popover. */
export function Section({
  title,
  children,
}: {
  title?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={styles.section}>
      {title && <h2>{title}</h2>}
      {children}
    </div>
  );
}
