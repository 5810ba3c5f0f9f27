import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";
import styles from "./ui.module.css";

/** Shows text with a button that copies it. `name` says what it is. */
export function Snippet({ name, text }: { name: string; text: string }): ReactNode {
  return (
    <div className={styles.snippet}>
      <code>{text}</code>
      <CopyButton label={`Copy the ${name}`} text={() => text} />
    </div>
  );
}
