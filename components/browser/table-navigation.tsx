import { PanelLeft } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { structurePath } from "@/lib/client/api/paths";
import { useRememberPlace } from "@/lib/client/hooks/use-destinations";
import { useSwitch } from "@/lib/client/hooks/use-stored";
import type { Action } from "../navigation/palette";
import { PaletteKey } from "../navigation/palette-key";

const Sidebar = dynamic(() => import("../navigation/sidebar"), { ssr: false });

export function SidebarButton(): ReactNode {
  const [isOpen, setOpen] = useSwitch("sidebar");
  return (
    <button
      className="icon"
      aria-label="Tables and saved views"
      title="Tables and saved views"
      aria-expanded={isOpen}
      onClick={() => setOpen(!isOpen)}
    >
      <PanelLeft size={16} />
    </button>
  );
}

interface Props {
  source: string;
  table: string;
  current(): string;
  actions: Action[];
}

/** The ways out of a table's page, and back to where it was left. */
export function TableNavigation({ actions, ...props }: Props): ReactNode {
  const [isOpen, setOpen] = useSwitch("sidebar");
  useRememberPlace(props.source, props.table);
  const toggle = {
    name: `${isOpen ? "Hide" : "Show"} the sidebar, where views are saved`,
    detail: "action",
    run: () => setOpen(!isOpen),
  };
  const structure = {
    name: "Show this table's structure",
    detail: "page",
    run: () => location.assign(structurePath(props.table)),
  };
  return (
    <>
      {isOpen && <Sidebar {...props} onClose={() => setOpen(false)} />}
      <PaletteKey source={props.source} actions={[...actions, toggle, structure]} />
    </>
  );
}
