import { expect, test } from "vitest";
import { isShortened, shorten } from "@/lib/paging/shorten";

const bytes = (values) => Buffer.byteLength(JSON.stringify(values));

test.for(["a", "é", "語", "😀", '"', "\x01", "\ud800"])(
  "values of %j are kept whole up to 960 bytes of JSON, and no further",
  (character) => {
    for (let length = 0; length < 1000; length++) {
      const values = [character.repeat(length), null, ""];
      const kept = shorten(values, () => false);
      expect(kept.some(isShortened), `${length} of them`).toBe(bytes(values) > 960);
    }
  },
);
