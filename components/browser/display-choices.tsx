import type { ReactNode } from "react";
import { useSwitch } from "@/lib/client/hooks/use-stored";
import { Section } from "../ui/popover";

export function DisplayChoices({
  wraps,
  onWrap,
}: {
  wraps: boolean;
  onWrap(on: boolean): void;
}): ReactNode {
  const [localTimes, setLocalTimes] = useSwitch("local-times");
  return (
    <Section>
      <label className="line">
        <input type="checkbox" checked={wraps} onChange={({ target }) => onWrap(target.checked)} />
        Wrap long text
      </label>
      <label className="line">
        <input
          type="checkbox"
          checked={localTimes}
          onChange={({ target }) => setLocalTimes(target.checked)}
        />
        Show times in {Intl.DateTimeFormat().resolvedOptions().timeZone}
      </label>
    </Section>
  );
}
