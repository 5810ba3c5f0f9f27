/**
 * Samples a table whose keys have wide gaps, or are not integers. The span of keys is halved again and
 * again, each half shrinking to the keys it really holds, until a piece has only a few rows. When pieces
 * grow too many, some are dropped at random and the rest count for more, which keeps the sample unbiased.
 */
import type { Sample, SampleSpec } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { seeded } from "@/lib/db/values/seeded-random";
import type { Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import { traitsOf } from "../../catalog/traits";
import { LEAF_ROWS, Prober, type Piece } from "./key-probes";
import { Ruler } from "./key-space";

const PIECES = 700;
const DENSE_ROWS = 2000;
const MAX_ROUNDS = 300;

export async function sampleByHalving(
  run: Run,
  table: Table,
  key: Column[],
  { scale, seed }: SampleSpec,
): Promise<Sample | null> {
  const prober = new Prober(run, table, key);
  const random = seeded(seed);
  const rulers = key.map((column) => new Ruler(traitsOf(column).collation === "NOCASE"));
  const leaves: Piece[] = [];
  let pieces = await prober.open([{ prefix: [], weight: 1 }]);
  for (let round = 0; pieces.length > 0; round++) {
    if (round === MAX_ROUNDS) return null;
    const halves: Piece[] = [];
    const deeper: Pick<Piece, "prefix" | "weight">[] = [];
    const probed = await prober.probe(pieces);
    for (const [{ prefix, low, high }, findings] of probed) {
      for (const value of [low, high, ...Object.values(findings)])
        rulers[prefix.length]!.note(value);
    }
    for (const [piece, { nearLow, nearHigh, left, right }] of probed) {
      const distance = (from: Value, to: Value): number =>
        rulers[piece.prefix.length]!.distance(from, to);
      const { prefix, low, high, weight, cleared } = piece;
      if (nearLow === null || nearHigh === null) leaves.push(piece);
      else if (left !== null && right !== null) {
        const density = LEAF_ROWS / Math.min(distance(low, nearLow), distance(nearHigh, high));
        const half = (from: Value, to: Value): Piece => ({
          prefix,
          weight,
          cleared,
          low: from,
          high: to,
          guess: density * distance(from, to),
        });
        halves.push(half(low, left), half(right, high));
      } else if (piece.splitAt === undefined && low !== high)
        halves.push({ ...piece, splitAt: low });
      else if (prefix.length + 1 < key.length) deeper.push({ prefix: [...prefix, low], weight });
      else leaves.push(piece);
    }
    pieces = [...halves, ...(await prober.open(deeper))];
    if (pieces.length > PIECES * scale) {
      const dense = await findDense(prober, pieces);
      pieces = [
        ...dense,
        ...thin(
          pieces.filter((piece) => !dense.has(piece)),
          PIECES * scale,
          random,
        ),
      ];
    }
  }
  const share = leaves.length / leaves.reduce((sum, { weight }) => sum + weight, 0);
  return {
    enough: (0.75 * leaves.length) / scale,
    share,
    select: (columns) => prober.select(leaves, columns),
  };
}

/**
 * Finds the pieces that hold far more rows than their ends suggest, which must not be dropped. Only stepping through a
 * piece shows that, so it is done only while pieces are small.
 */
async function findDense(prober: Prober, pieces: Piece[]): Promise<Set<Piece>> {
  const doubtful = pieces.filter(({ cleared }) => !cleared);
  const few = (some: number): boolean => some < pieces.length / 2;
  const affordable = few(doubtful.filter(({ guess }) => guess! > DENSE_ROWS).length);
  const found = affordable ? await prober.fullerThan(DENSE_ROWS, doubtful) : new Set<Piece>();
  const dense = few(found.size) ? found : new Set<Piece>();
  for (const piece of doubtful) piece.cleared = !dense.has(piece);
  return dense;
}

/**
 * Keeps about `max` pieces, spread evenly along the key. Each is kept with a probability that follows its estimated
 * rows, and its weight rises to match: one kept with a chance of a third counts three times.
 */
function thin(pieces: Piece[], max: number, random: () => number): Piece[] {
  if (pieces.length <= max) return pieces;
  const guesses = pieces.map(({ guess }) => (guess! > 0 && guess! < Infinity ? guess! : 0));
  const usual = guesses.toSorted((a, b) => a - b)[guesses.length >> 1] || 1;
  // A guess can be far too low, so no piece is given less than a small chance.
  const sizes = pieces.map(({ weight }, i) => weight * ((guesses[i] || usual) + usual / 10));
  let rest = sizes.reduce((sum, size) => sum + size, 0);
  let places = max;
  for (const size of sizes.toSorted((a, b) => b - a)) {
    if (size < rest / places || places <= max / 4) break;
    // This one is kept for certain. The sum is recomputed, since subtracting a huge value would lose the small ones.
    rest = sizes.reduce((sum, other) => (other < size ? sum + other : sum), 0);
    places--;
  }

  // Pivotal sampling: each piece is paired with the last undecided one, so that neighbours' errors cancel.
  const kept = new Set<number>();
  const chances = sizes.map((size) => Math.min(1, (size * places) / rest));
  let [holder, held] = [-1, 0];
  chances.forEach((chance, i) => {
    const sum = held + chance;
    if (chance === 1) kept.add(i);
    else if (sum < 1) [holder, held] = [random() * sum < held ? holder : i, sum];
    else {
      const [winner, loser] = random() * (2 - sum) < 1 - chance ? [holder, i] : [i, holder];
      kept.add(winner);
      [holder, held] = [loser, sum - 1];
    }
  });
  if (random() < held) kept.add(holder);
  return pieces.flatMap((piece, i) =>
    kept.has(i) ? [{ ...piece, weight: piece.weight / chances[i]! }] : [],
  );
}
