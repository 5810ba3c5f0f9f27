"use client";

import dynamic from "next/dynamic";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { homePath, sqlPath } from "@/lib/client/api/paths";
import { getSite } from "@/lib/shared/site";
import type { Action, Typing } from "./palette";

const Palette = dynamic(() => import("./palette"), { ssr: false });

/** Opens the palette on Ctrl+K. `actions` are this page's own. */
export function PaletteKey({
  source,
  actions = [],
}: {
  source: string;
  actions?: Action[];
}): ReactNode {
  const [typing, setTyping] = useState<Typing>();
  const [isReady, setReady] = useState(false);
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const control = event.ctrlKey || event.metaKey;
    if (control && event.key === "k") {
      setTyping(typing ? undefined : { text: "" });
      setReady(false);
    } else if (typing && !isReady && !control) {
      // Until the palette's code has come, the grid would take these keys for its own commands.
      setTyping(afterKey(typing, event.key));
      event.stopPropagation();
    } else return;
    event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener("keydown", listener, true);
    return () => window.removeEventListener("keydown", listener, true);
  }, []);
  if (!typing) return null;
  const goTo = (name: string, path: string): Action => ({
    name,
    detail: "page",
    run: () => location.assign(path),
  });
  const pages = [
    goTo("Home: all tables", homePath()),
    ...(getSite().sqlGrammar ? [goTo("Write SQL", sqlPath())] : []),
  ];
  return (
    <Palette
      source={source}
      actions={[...actions, ...pages]}
      typing={typing}
      onTyping={setTyping}
      onReady={() => setReady(true)}
    />
  );
}

function afterKey({ text, isEntered }: Typing, key: string): Typing | undefined {
  if (key === "Escape") return undefined;
  if (key === "Enter" || isEntered) return { text, isEntered: true };
  if (key === "Backspace") return { text: text.slice(0, -1) };
  return { text: key.length === 1 ? text + key : text };
}
