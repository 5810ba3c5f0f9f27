import { useShortcut } from "@/lib/client/use-shortcut";
import * as Dialog from "@radix-ui/react-dialog";
import { CircleHelp, X } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import styles from "./browser.module.css";

const KEYS = [
  ["↑ ↓ ← →", "Move between cells"],
  ["PgUp PgDn", "Move a screen up or down"],
  ["Home End", "First or last column"],
  ["Ctrl+Home Ctrl+End", "First or last row of all"],
  ["Enter", "Show the row's details"],
  ["Esc", "Close the details"],
  ["S Shift+S", "Sort by this column, or add it to the sort"],
  ["M", "Open this column's menu"],
  ["+ -", "Widen or narrow this column"],
  ["/", "Search"],
  ["?", "This help"],
] as const;

export function Help(): ReactNode {
  const [open, setOpen] = useState(false);
  const opener = useRef<Element | null>(null);
  useShortcut("?", () => {
    opener.current = document.activeElement;
    setOpen(true);
  });

  /** Opened by its key, it gives the focus back to where that was pressed. */
  function onCloseAutoFocus(event: Event): void {
    if (!(opener.current instanceof HTMLElement)) return;
    event.preventDefault();
    opener.current.focus();
    opener.current = null;
  }

  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger className="icon" aria-label="Keyboard help">
        <CircleHelp size={15} />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className={styles.overlay} />
        <Dialog.Content
          className={styles.help}
          aria-describedby={undefined}
          onCloseAutoFocus={onCloseAutoFocus}
        >
          <div className="line">
            <Dialog.Title>Keyboard</Dialog.Title>
            <Dialog.Close className="icon" aria-label="Close">
              <X size={16} />
            </Dialog.Close>
          </div>
          <dl>
            {KEYS.map(([keys, meaning]) => (
              <div key={keys}>
                <dt>
                  {keys.split(" ").map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
