import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

const HEX = Array.from({ length: 0x10000 }, (_, i) => i.toString(16).padStart(4, "0"));

/** Seeded draws: the same seed gives the same sample on every machine and database. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
  }

  fraction(): number {
    return uniformFloat64(this.generator);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Like `below`, with small numbers much the likeliest. */
  skewed(limit: number): number {
    const draw = this.fraction();
    return Math.floor(draw * draw * draw * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** `digits` is a multiple of 8. */
  hex(digits: number): string {
    let text = "";
    while (text.length < digits) {
      const bits = this.generator.next();
      text += HEX[bits >>> 16]! + HEX[bits & 0xffff]!;
    }
    return text;
  }

  /** A version 7 UUID, which begins with its time. */
  uuid(microseconds: number): string {
    const time = Math.floor(microseconds / 1000)
      .toString(16)
      .padStart(12, "0");
    const rest = this.hex(24);
    return `${time.slice(0, 8)}-${time.slice(8)}-7${rest.slice(0, 3)}-a${rest.slice(3, 6)}-${rest.slice(6, 18)}`;
  }
}
