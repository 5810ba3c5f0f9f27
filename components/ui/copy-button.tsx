import { Check, Copy, X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";

interface Props {
  label: string;
  text(): string | Promise<string>;
  /** With none, the button is an icon. */
  children?: ReactNode;
}

const SHOWN_MS = 1500;

export function CopyButton({ label, text, children }: Props): ReactNode {
  const [outcome, setOutcome] = useState<"Copied" | "Could not copy">();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const Icon = outcome === undefined ? Copy : outcome === "Copied" ? Check : X;
  const onClick = (): void =>
    void Promise.resolve(text())
      .then(copy)
      .then(
        () => setOutcome("Copied"),
        () => setOutcome("Could not copy"),
      );
  return (
    <button
      className={children ? undefined : "icon"}
      aria-label={label}
      title={outcome ?? label}
      onClick={onClick}
    >
      <Icon size={14} />
      {children}
      <span className="unseen" aria-live="polite">
        {outcome}
      </span>
    </button>
  );
}

/** The clipboard API is missing on plain http anywhere but localhost. */
async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  if (!document.execCommand("copy")) throw new Error("The browser refused to copy.");
}
