import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Providers } from "@/components/shell/providers";
import { getSite } from "@/lib/shared/site";
import "./globals.css";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#1f5fd1"/><path d="M8 9h16M8 23h16" stroke="#9dbdf5" stroke-width="3" stroke-linecap="round"/><path d="M8 16h16" stroke="#fff" stroke-width="3" stroke-linecap="round"/></svg>`;

export const metadata: Metadata = {
  title: { default: "Rowseek", template: "%s · Rowseek" },
  // A file's address would not follow the base URL's path.
  icons: `data:image/svg+xml,${encodeURIComponent(ICON)}`,
};

// Every page reads a database that is known only once the server runs.
export const dynamic = "force-dynamic";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" data-site={JSON.stringify(getSite())}>
      <body>
        <Providers>{children}</Providers>
      </body>
    </html>
  );
}
