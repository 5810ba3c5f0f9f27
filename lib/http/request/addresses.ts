/** Writes and reads the parts of URLs. */
import { CURSOR_START } from "@/lib/paging/cursor";
import { formatTableName, type TableName } from "@/lib/schema/names";
import { Failure, type Input } from "@/lib/shared/failure";
import type { WalkStep } from "@/lib/shared/walk-step";

/** Percent-encodes all but letters, digits and `-._~`, because some clients split headers at commas and semicolons. */
export function encode(text: string): string {
  if (/^[\w.~-]*$/.test(text)) return text;
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function formatQuery(inputs: Input[]): string {
  return inputs.map(({ parameter, value }) => `${encode(parameter)}=${encode(value)}`).join("&");
}

export function tableUrl(base: string, name: TableName | string): string {
  return `${base}/api/tables/${encode(typeof name === "string" ? name : formatTableName(name))}`;
}

const CURSOR_PARAMETER = new RegExp(String.raw`[?&][^?&=]*=(${CURSOR_START}[\w-]*)`);

/** Takes the cursors out of an address. A cursor is known by its look, since its parameter can be renamed. */
export function walkStepOf(url: string): WalkStep {
  const step: WalkStep = { walk: "", cursors: [] };
  // The cursors are at the odd positions.
  url.split(CURSOR_PARAMETER).forEach((part, i) => {
    if (i % 2 === 0) step.walk += part;
    else step.cursors.push(part);
  });
  return step;
}

export function decodeName(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Failure("invalid", "The path is not valid percent-encoding.", {
      parameter: "name",
      value: segment,
    });
  }
}
