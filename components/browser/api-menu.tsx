import { apiPath } from "@/lib/client/paths";
import { apiSearch, placeOf } from "@/lib/client/view";
import { getSite } from "@/lib/site";
import { Code } from "lucide-react";
import type { ReactNode } from "react";
import { Popover, Section } from "../ui/popover";
import { Snippet } from "../ui/snippet";

const TOKEN_FLAG = '-H "Authorization: Bearer $ROWSEEK_TOKEN" ';

/** `current` gives the page's query string, with the place on screen. */
export function ApiMenu({ table, current }: { table: string; current(): string }): ReactNode {
  const trigger = (
    <button>
      <Code size={14} />
      <span className="wide">Use this view</span>
    </button>
  );
  return (
    <Popover label="Use this view" trigger={trigger}>
      {() => {
        const search = [apiSearch(current()), placeOf(current())].filter(Boolean).join("&");
        // With its quotes encoded, the URL is safe inside a shell's single quotes.
        const url = window.location.origin + apiPath(table, "rows", search).replaceAll("'", "%27");
        return (
          <>
            <Section title="These rows as JSON">
              <Snippet name="API URL" text={url} />
            </Section>
            <Section title="From a shell">
              <Snippet
                name="curl line"
                text={`curl ${getSite().guarded ? TOKEN_FLAG : ""}'${url}'`}
              />
              <p className="muted">Follow links.next, or the Link header, until there is none.</p>
            </Section>
          </>
        );
      }}
    </Popover>
  );
}
