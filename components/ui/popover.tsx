import * as Primitive from "@radix-ui/react-popover";
import { useState, type ReactNode } from "react";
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
  return (
    <Primitive.Root open={open} onOpenChange={setOpen}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          aria-label={label}
          align="start"
          sideOffset={6}
          collisionPadding={8}
          className={styles.popover}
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
