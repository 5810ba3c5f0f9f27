import type { Cursor } from "@/lib/paging/cursor";
import { invalid } from "@/lib/shared/failure";
import type { Context } from "../context/context";
import type { UserValue } from "../list/explain-failure";
import type { List } from "../list/list";
import { findEnd } from "./cursors";
import { findStart } from "./start";
import type { PageRequest } from "./types";

/** Which part of a list a page covers. */
export interface PageBounds {
  /** Where the page starts, and which way it reads. */
  cursor: Cursor;
  limit: number;
  /** Where the list is taken to end. */
  until: Cursor | undefined;
  /** Whether that end came from `page[before]`, and so is no end for the `last` link. */
  endsBetween: boolean;
  /** The values in the caller's cursors, which the database may yet refuse. */
  userValues: UserValue[];
}

export async function findBounds(
  context: Context,
  list: List,
  request: PageRequest,
): Promise<PageBounds> {
  const { settings } = context;
  const limit = Math.min(request.limit ?? settings.limit, settings.maxLimit);
  const start = await findStart(context, list, request.place, limit);
  const end =
    start.end ?? (request.until && (await findEnd(context, list, request.until, start.cursor)));
  return {
    cursor: applySkip(context, start.cursor, request.skip),
    limit,
    until: end?.cursor,
    endsBetween: start.end !== undefined,
    userValues: [...start.userValues, ...(end?.userValues ?? [])],
  };
}

/** Moves a cursor on by `skip` rows, in the direction that it reads. */
function applySkip({ settings }: Context, cursor: Cursor, skip: PageRequest["skip"]): Cursor {
  if (!skip) return cursor;
  if (skip.rows > settings.maxOffset) {
    throw invalid(
      skip.input,
      `at most ${settings.maxOffset} rows can be passed over. Start from a nearer landmark.`,
    );
  }
  return { ...cursor, offset: cursor.offset + (cursor.backward ? -skip.rows : skip.rows) };
}
