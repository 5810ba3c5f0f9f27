import * as Dialog from "@radix-ui/react-dialog";
import { Command } from "cmdk";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { bestMatches } from "@/lib/client/cells/best-matches";
import { useSavedViews, useTables, type Destination } from "@/lib/client/hooks/use-destinations";
import { DialogFrame } from "../ui/dialog-frame";
import styles from "./navigation.module.css";

const SHOWN = 50;

/** Something that can be done from the palette. */
export interface Action {
  name: string;
  detail: string;
  run(): void;
}

/** What has been typed into the palette. `isEntered` is set if Enter came before there was anything to choose. */
export interface Typing {
  text: string;
  isEntered?: boolean;
}

interface Props {
  source: string;
  actions: Action[];
  typing: Typing;
  /** Nothing closes the palette. */
  onTyping(typing?: Typing): void;
  /** Says that its field has the focus. */
  onReady(): void;
}

/** Finds a table, a saved view or an action by name. Any button with `data-action` is offered too, under that name. */
export default function Palette({ source, actions, typing, onTyping, onReady }: Props): ReactNode {
  const { tables, isPending, error } = useTables(source);
  const { views } = useSavedViews(source);
  const [buttons] = useState(buttonActions);
  const field = useRef<HTMLInputElement>(null);
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  const chosen = useRef<Action | Destination>(undefined);
  // Until the tables have come, the best match is not known.
  const items = isPending ? [] : [...views, ...tables, ...buttons, ...actions];
  const found = bestMatches(items, typing.text).slice(0, SHOWN);

  function choose(item: Action | Destination | undefined): void {
    chosen.current = item;
    onTyping();
  }
  useEffect(() => {
    if (typing.isEntered && !isPending && field.current) choose(found[0]);
  });

  /** The dialog would select the text that was typed while it loaded, and the next key would replace that. */
  function onOpenAutoFocus(event: Event): void {
    event.preventDefault();
    field.current!.focus();
    onReady();
  }

  /** An action runs only once the palette has let go of the focus, since it may move that. */
  function onCloseAutoFocus(event: Event): void {
    event.preventDefault();
    opener?.focus({ preventScroll: true });
    const item = chosen.current;
    if (item && "run" in item) item.run();
    else if (item) location.assign(item.path);
  }

  return (
    <Dialog.Root open onOpenChange={() => onTyping()}>
      <DialogFrame
        className={styles.palette}
        onOpenAutoFocus={onOpenAutoFocus}
        onCloseAutoFocus={onCloseAutoFocus}
      >
        <Dialog.Title className="unseen">Go to, or do</Dialog.Title>
        <Command
          label="Find a table, a saved view or an action"
          shouldFilter={false}
          vimBindings={false}
          loop
        >
          <Command.Input
            placeholder="Find a table, a saved view or an action"
            ref={field}
            value={typing.text}
            onValueChange={(text) => onTyping({ text })}
            onKeyDown={({ key }) =>
              key === "Enter" && isPending && onTyping({ ...typing, isEntered: true })
            }
          />
          <Command.List label="Matches">
            {found.map((item) => {
              const identity = JSON.stringify([item.name, item.detail, "run" in item]);
              return (
                <Command.Item key={identity} value={identity} onSelect={() => choose(item)}>
                  <bdi>{item.name}</bdi> <small>{item.detail}</small>
                </Command.Item>
              );
            })}
          </Command.List>
          {(error || found.length === 0) && (
            <p className="muted">
              {error?.message ?? (isPending ? "Loading…" : "Nothing matches.")}
            </p>
          )}
        </Command>
      </DialogFrame>
    </Dialog.Root>
  );
}

function buttonActions(): Action[] {
  return [...document.querySelectorAll<HTMLElement>("button[data-action]:enabled")].map(
    (button) => ({
      name: button.dataset.action!,
      detail: "action",
      run: () => button.click(),
    }),
  );
}
