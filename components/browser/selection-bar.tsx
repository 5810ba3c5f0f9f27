import { Copy } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { cellOf } from "@/lib/client/cells/cells";
import type { Column } from "@/lib/client/cells/columns";
import { COPY_FORMATS, type CopyFormat } from "@/lib/client/cells/copy-formats";
import type { Copier } from "@/lib/client/hooks/use-copy";
import type { List } from "@/lib/client/hooks/use-list";
import type { Block } from "@/lib/client/scroll/grid-keys";
import { amount } from "@/lib/shared/amounts";
import { Popover, Section } from "../ui/popover";

const SelectionFigures = dynamic(() => import("./selection-figures"), { ssr: false });

interface Props {
  list: List;
  columns: Column[];
  block: Block | undefined;
  copier: Copier;
}

/** Says what is selected, and offers to copy it. */
export function SelectionBar({ list, columns, block, copier }: Props): ReactNode {
  const numbers = block && numbersIn(list, columns, block);
  const trigger = (
    <button>
      <Copy size={13} /> Copy as…
    </button>
  );
  return (
    <>
      {block && (
        <div role="group" aria-label="Selection" className="line">
          <span>
            {amount((block.bottom - block.top + 1) * (block.right - block.left + 1), "cell")}
          </span>
          {numbers && numbers.length > 0 && <SelectionFigures numbers={numbers} />}
          <Popover label="Copy the selection" trigger={trigger}>
            {(close) => (
              <Section>
                {(Object.keys(COPY_FORMATS) as CopyFormat[]).map((format) => (
                  <button key={format} onClick={() => (copier.copy(format), close())}>
                    {format === "Text" ? "Text for a spreadsheet" : format}
                  </button>
                ))}
              </Section>
            )}
          </Popover>
        </div>
      )}
      <span aria-live="polite" className={copier.outcome ? "muted" : "unseen"}>
        {copier.outcome?.message}
      </span>
    </>
  );
}

/** Returns the block's numbers, or null unless every cell is in memory and is a number or NULL. */
function numbersIn(
  list: List,
  columns: Column[],
  { top, bottom, left, right }: Block,
): string[] | null {
  const numbers: string[] = [];
  for (let index = top; index <= bottom; index++) {
    const row = list.rowAt(index);
    if (!row) return null;
    for (const column of columns.slice(left, right + 1)) {
      const { look, text } = cellOf(row.values[column.name], column);
      if (look === "number" && /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) numbers.push(text);
      else if (look !== "null") return null;
    }
  }
  return numbers;
}
