import * as Dialog from "@radix-ui/react-dialog";
import type { ReactNode } from "react";
import styles from "./ui.module.css";

/** A dialog's box, over a dimmed page. It goes inside a `Dialog.Root`. */
export function DialogFrame({ className, ...props }: Dialog.DialogContentProps): ReactNode {
  return (
    <Dialog.Portal>
      <Dialog.Overlay className={styles.overlay} />
      <Dialog.Content
        {...props}
        className={`${styles.dialog} ${className}`}
        aria-describedby={undefined}
      />
    </Dialog.Portal>
  );
}
