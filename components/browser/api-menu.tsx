import { Code } from "lucide-react";
import type { ReactNode } from "react";
import { apiPath } from "@/lib/client/api/paths";
import { apiQueryString, placeOf } from "@/lib/client/url-state/query-string";
import { getSite } from "@/lib/shared/site";
import { Popover, Section } from "../ui/popover";
import { Snippet } from "../ui/snippet";

const TOKEN_FLAG = '-H "Authorization: Bearer $ROWSEEK_TOKEN" ';

/**
 * The "Use this view" menu, with the API's URL and a curl line. `current` gives the page's query string, with the place
 * on screen.
 */
export function ApiMenu({ table, current }: { table: string; current(): string }): ReactNode {
  const trigger = (
    <button data-action="Use this view in a script" title="Use this view">
      <Code size={14} />
      <span className="wide">Use this view</span>
    </button>
  );
  return (
    <Popover label="Use this view" trigger={trigger}>
      {() => {
        const queryString = [apiQueryString(current()), placeOf(current())]
          .filter(Boolean)
          .join("&");
        // With its quotes encoded, the URL is safe inside a shell's single quotes.
        const url =
          window.location.origin + apiPath(table, "rows", queryString).replaceAll("'", "%27");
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
