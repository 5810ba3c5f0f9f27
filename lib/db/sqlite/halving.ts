/**
 * Samples a table whose keys have wide gaps, or are not integers. The span of keys is halved again and
 * again, each half shrinking to the keys it really holds, until a piece has only a few rows. When pieces
 * grow too many, some are dropped at random and the rest count for more, which keeps the sample unbiased.
 */
import type { Value } from "../../paging/condition";
import type { Column, Table } from "../../paging/table";
import type { Run } from "../runner";
import { seeded } from "../seeded";
import type { Draw, Sample } from "../types";
import { LEAF_ROWS, Prober, type Piece } from "./key-probes";
import { Ruler } from "./key-space";
import { traitsOf } from "./traits";

const PIECES = 700;
const CROWD = 2000;
const MAX_ROUNDS = 300;

export async function drawByHalving(
  run: Run,
  table: Table,
  key: Column[],
  { scale, seed }: Draw,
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
      } else if (piece.cut === undefined && low !== high) halves.push({ ...piece, cut: low });
      else if (prefix.length + 1 < key.length) deeper.push({ prefix: [...prefix, low], weight });
      else leaves.push(piece);
    }
    pieces = [...halves, ...(await prober.open(deeper))];
    if (pieces.length > PIECES * scale) {
      const crowded = await findCrowded(prober, pieces);
      pieces = [
        ...crowded,
        ...thin(
          pieces.filter((piece) => !crowded.has(piece)),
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
 * A burst of dense keys among sparse ones cannot be seen from a piece's ends, and to drop it would be to
 * drop much of the table. Only stepping through the piece finds it, which is affordable while pieces are small.
 */
async function findCrowded(prober: Prober, pieces: Piece[]): Promise<Set<Piece>> {
  const doubtful = pieces.filter(({ cleared }) => !cleared);
  const few = (some: number): boolean => some < pieces.length / 2;
  const affordable = few(doubtful.filter(({ guess }) => guess! > CROWD).length);
  const found = affordable ? await prober.fullerThan(CROWD, doubtful) : new Set<Piece>();
  const crowded = few(found.size) ? found : new Set<Piece>();
  for (const piece of doubtful) piece.cleared = !crowded.has(piece);
  return crowded;
}

/**
 * Keeps about `most` pieces, evenly along the key, each by a chance that follows the rows it seems to
 * stand for. One that is kept by a chance of a third counts three times.
 */
function thin(pieces: Piece[], most: number, random: () => number): Piece[] {
  if (pieces.length <= most) return pieces;
  const guesses = pieces.map(({ guess }) => (guess! > 0 && guess! < Infinity ? guess! : 0));
  const usual = guesses.toSorted((a, b) => a - b)[guesses.length >> 1] || 1;
  // A guess can be far too low, so no piece is given less than a small chance.
  const worths = pieces.map(({ weight }, i) => weight * ((guesses[i] || usual) + usual / 10));
  let rest = worths.reduce((sum, worth) => sum + worth, 0);
  let places = most;
  for (const worth of worths.toSorted((a, b) => b - a)) {
    if (worth < rest / places || places <= most / 4) break;
    // This one is kept for certain. The sum is taken afresh: one worth may dwarf all the others.
    rest = worths.reduce((sum, other) => (other < worth ? sum + other : sum), 0);
    places--;
  }

  // Pivotal sampling: each piece duels with the last undecided one, so neighbours' errors cancel.
  const kept = new Set<number>();
  const chances = worths.map((worth) => Math.min(1, (worth * places) / rest));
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
