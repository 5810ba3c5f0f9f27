import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { pictureType } from "@/lib/client/cells/pictures";

interface Props {
  name: string;
  base64: string;
  isWhole: boolean;
  /** Reads all of it. */
  complete(): Promise<string>;
}

/** A blob's picture, if it is one, and a way to save it. */
export function BlobValue({ name, base64, isWhole, complete }: Props): ReactNode {
  const type = pictureType(base64);
  async function download(): Promise<void> {
    const bytes = Uint8Array.from(atob(isWhole ? base64 : await complete()), (byte) =>
      byte.charCodeAt(0),
    );
    // With this type, a browser saves it and never opens it.
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), {
      href,
      download: `${name}.${type ?? "bin"}`,
    }).click();
    URL.revokeObjectURL(href);
  }
  return (
    <dd>
      {/* eslint-disable @next/next/no-img-element -- the bytes are here already, and no loader may fetch them */}
      {type && isWhole && (
        <img alt={`The picture in ${name}`} src={`data:image/${type};base64,${base64}`} />
      )}
      <button aria-label={`Download ${name}`} onClick={() => void download().catch(() => {})}>
        <Download size={14} /> Download
      </button>
    </dd>
  );
}
