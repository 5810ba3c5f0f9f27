"use client";

import { useSearchParams } from "next/navigation";
import { useEffect, useRef, type ReactNode } from "react";
import { homePath } from "@/lib/client/api/paths";
import type { RawResponse } from "@/lib/client/api/responses";
import { Structure } from "./structure";
import styles from "./structure.module.css";
import { TableList } from "./table-list";

/** The list of tables, and beside it the structure of the one that the address names. */
export function Home({ source, rendered }: { source: string; rendered: RawResponse }): ReactNode {
  const chosen = useSearchParams().get("table");
  const opener = useRef<HTMLElement | null>(null);
  function close(): void {
    opener.current = document.querySelector("main li [aria-current]");
    history.pushState(null, "", homePath());
  }
  // In a narrow window the list is hidden until the panel has gone.
  useEffect(() => {
    if (chosen === null) opener.current?.focus();
  }, [chosen]);
  return (
    <main className={styles.home}>
      <TableList source={source} rendered={rendered} chosen={chosen} />
      {chosen !== null && <Structure key={chosen} name={chosen} onClose={close} />}
    </main>
  );
}
