import { Check, Copy, X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { copyText } from "@/lib/client/api/clipboard";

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
    void copyText(text()).then(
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
