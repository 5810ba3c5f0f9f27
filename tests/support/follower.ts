import { expect } from "vitest";

/** A script that follows a list. `catchUp` reads until there is no more for now, and gives the ids that it read. */
export function followerOf(db, path, direction = "next") {
  const follower = { link: path, meta: undefined, ids: [] };
  follower.catchUp = async () => {
    const from = follower.ids.length;
    do {
      const { data, links, meta } = await db.page(follower.link);
      expect(links[direction]).toBeTruthy();
      follower.ids.push(...(direction === "next" ? data : data.toReversed()).map(({ id }) => id));
      Object.assign(follower, { link: links[direction], meta });
    } while (!follower.meta[direction === "next" ? "caught_up" : "at_top"]);
    return follower.ids.slice(from);
  };
  return follower;
}
