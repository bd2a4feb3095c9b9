// Independent systems, one for each mode; a dense problem is the case of one. They are assembled in batches.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import type { Pausing } from '../../common/driver.js';
import { ALONE, isOwn, type Share, type Team } from '../../common/team.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { combine } from '../../numerics/vector.js';
import type { Probes } from '../green/probes.js';
import { BlockFactor, type Factoring, type KeptFactor, type Reference } from './block-factor.js';
import { dealRows, placesOf } from './dealing.js';
import { asOperandOf, Stack } from './stack.js';

export interface BlockSource {
  count: number;
  columns: number;
  isComplex: boolean;
  /** Assembles as many blocks as the stack holds, from number `first`. It may leave the rows of places that are not wanted. */
  fill(stack: Stack, probes: Probes, first: number, isWanted?: (place: number) => boolean): void;
}

/** What outlives a solve, for further right-hand sides. */
export interface KeptBlocks {
  factors: KeptFactor[];
  checks: Float64Array[];
}

interface Solving extends Factoring {
  /** The blocks that are held at once. */
  batch: number;
  /**
   * Whether the last column of the sides is spare. It then gets the readings of known strengths, and the solution
   * there is the error with which those come back.
   */
  hasTrial: boolean;
  kept?: KeptBlocks;
  /** The solutions of other members' blocks are left zero, and their rank is not counted. */
  team: Team;
}

/** The rows of a product are assembled this many bytes at a time, but at least for a few places. */
export const APPLY_BYTES = 0x1000000;
export const FEWEST_PLACES = 8;
/** Rows that a team may share are cut into this many parts, whatever its size. */
const SHARED_PARTS = 8;

const lastColumn = (matrix: CoreMatrix): CoreMatrix => matrix.block(0, matrix.columns - 1, matrix.rows, 1);

/** Sides and solutions are complex. */
export function* solveBlocks(
  scope: Scope,
  source: BlockSource,
  probes: Probes,
  sides: Stack,
  solving: Solving,
): Pausing<{ solutions: Stack; rank: number }> {
  const { count, columns, isComplex } = source;
  const { kept, hasTrial, team } = solving;
  const solutions = new Stack(scope, count, columns, sides.columns, true).clear();
  const reference: Reference = {};
  let rank = 0;
  const solveWith = (factor: BlockFactor, index: number): void => {
    factor.solve(sides.at(index), solutions.at(index));
    rank += factor.rank;
  };
  if (kept?.factors.length) {
    kept.factors.forEach((open, index) => withScope((inner) => solveWith(open(inner), index)));
    return { solutions, rank };
  }
  const trial = new RandomStream(scope, 0).normal(scope.uninitialized(2 * columns));
  const solveBlock = (inner: Scope, block: CoreMatrix, index: number): void => {
    if (hasTrial) {
      const readings = product(
        inner,
        block,
        asOperandOf(isComplex, new CoreMatrix(trial.pointer, columns, 1, 2, true)),
      );
      lastColumn(sides.at(index)).set(new CoreMatrix(readings.pointer, block.rows, 1, 2, true));
    }
    const factor = BlockFactor.of(inner, block, solving, reference);
    if (!isOwn(team, index)) return;
    solveWith(factor, index);
    kept?.factors.push(factor.keep(inner));
    if (!hasTrial) return;
    const error = inner.uninitialized(trial.length);
    const asColumn = new CoreMatrix(error.pointer, columns, 1, 2, true).set(lastColumn(solutions.at(index)));
    combine(error, 1, error, -1, trial);
    lastColumn(solutions.at(index)).set(asColumn);
  };
  for (let first = 0; first < count; first += solving.batch) {
    yield* withScopeSteps(function* (batch): Pausing<void> {
      const blocks = new Stack(
        batch,
        Math.min(solving.batch, count - first),
        probes.count,
        columns,
        isComplex,
      );
      // Every member needs the reference that the first block sets.
      const neededBy = (member: number): number[] =>
        Array.from({ length: blocks.count }, (_, index) => index).filter(
          (index) => first + index === 0 || isOwn({ ...team, member }, first + index),
        );
      const [from, to] = placesOf(team, probes);
      source.fill(blocks, probes, first, (place) => place >= from && place < to);
      yield* dealRows(team, blocks, probes, neededBy);
      for (const index of neededBy(team.member))
        withScope((inner) => solveBlock(inner, blocks.at(index), first + index));
    });
  }
  return { solutions, rank };
}

/**
 * What the probes read of each block's solution. `kept` is filled on the first call, and read on later ones.
 * Of the rows, a member fills only its share. */
export function applyBlocks(
  scope: Scope,
  source: BlockSource,
  probes: Probes,
  solutions: Stack,
  kept?: Float64Array[],
  share?: Share,
): Stack {
  const { count, columns, isComplex } = source;
  const readings = new Stack(scope, count, probes.count, solutions.columns, true).clear();
  const placeBytes = 8 * count * columns * probes.perPlace * (isComplex ? 2 : 1);
  const places = Math.floor(APPLY_BYTES / placeBytes);
  const atOnce =
    probes.perPlace *
    Math.max(
      FEWEST_PLACES,
      share ? Math.min(places, Math.ceil(probes.count / probes.perPlace / SHARED_PARTS)) : places,
    );
  for (let first = 0, part = 0; first < probes.count; first += atOnce, part++) {
    if (!isOwn(share ?? ALONE, part)) continue;
    withScope((inner) => {
      const blocks = new Stack(inner, count, Math.min(atOnce, probes.count - first), columns, isComplex);
      if (kept?.[part]) blocks.entries.set(kept[part]);
      else {
        source.fill(blocks, probes.part(first, atOnce), 0);
        kept?.push(blocks.entries.copy());
      }
      for (let index = 0; index < count; index++) {
        const target = asOperandOf(isComplex, readings.at(index));
        addProduct(
          target.block(first, 0, blocks.rows, target.columns),
          1,
          blocks.at(index),
          asOperandOf(isComplex, solutions.at(index)),
        );
      }
    });
  }
  return readings;
}
