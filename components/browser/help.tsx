import * as Dialog from "@radix-ui/react-dialog";
import { CircleHelp, X } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { useShortcut } from "@/lib/client/hooks/use-shortcut";
import { DialogFrame } from "../ui/dialog-frame";
import styles from "./browser.module.css";

const KEYS = [
  ["↑ ↓ ← →", "Move between cells"],
  ["PgUp PgDn", "Move a screen up or down"],
  ["Home End", "First or last column"],
  ["Ctrl+Home Ctrl+End", "First or last row of all"],
  ["Shift+Arrows", "Select a block of cells"],
  ["Shift+Space Ctrl+Space", "Select whole rows, or columns"],
  ["Ctrl+C", "Copy the selection"],
  ["Enter", "Show the row's details"],
  ["J K", "In the details: next or previous row"],
  ["Esc", "Close the details"],
  ["S Shift+S", "Sort by this column, or add it to the sort"],
  ["M", "Open this column's menu"],
  ["+ - F", "Widen, narrow or fit this column"],
  ["< >", "Move this column"],
  ["Ctrl+K", "Find a table, view, column or action"],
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

  /** Gives the focus back to where it was, if the help was opened by its key. */
  function onCloseAutoFocus(event: Event): void {
    if (!(opener.current instanceof HTMLElement)) return;
    event.preventDefault();
    opener.current.focus();
    opener.current = null;
  }

  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger className="icon" aria-label="Keyboard help" data-action="Keyboard help">
        <CircleHelp size={15} />
      </Dialog.Trigger>
      <DialogFrame className={styles.help} onCloseAutoFocus={onCloseAutoFocus}>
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
      </DialogFrame>
    </Dialog.Root>
  );
}
