import { setFlagsFromString } from "node:v8";

/**
 * How far the heap may grow past what is live before a full collection, in percent. With memory to spare, V8 would
 * allow 300. An import may hold a whole row group of Parquet, so it gets little. A server's heap is small, and with so
 * little it would be collected whole every few large pages, for as much processor time as the pages take.
 */
const GROWTH = { importing: 40, serving: 100 };

export function limitHeapGrowth(work: keyof typeof GROWTH): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH[work]}`);
}

/**
 * Keeps glibc from handing each large page's memory back to the system, and taking it again for the next. It does that
 * once the free memory is twice the largest block that was ever freed. This block is never written, so it takes none.
 */
export function keepFreedMemory(): void {
  Buffer.allocUnsafeSlow(16 * 2 ** 20);
}
