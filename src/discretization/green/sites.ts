// Where sources lie, in the core: seeds, turned about the z axis by a list of angles.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { Vector } from '../geometry/region.js';

export interface Seed {
  position: Vector;
  normal: Vector;
}

export const SEED_LENGTH = 6;
const SITE_PLANES = 7;

export function packSeeds(seeds: readonly Seed[]): Float64Array {
  const packed = new Float64Array(SEED_LENGTH * seeds.length);
  seeds.forEach(({ position, normal }, index) => {
    for (let axis = 0; axis < 3; axis++) {
      packed[SEED_LENGTH * index + axis] = position[axis];
      packed[SEED_LENGTH * index + 3 + axis] = normal[axis];
    }
  });
  return packed;
}

export const unpackSeeds = (packed: Float64Array): Seed[] =>
  Array.from({ length: packed.length / SEED_LENGTH }, (_, index) => {
    const [x, y, z, ...normal] = packed.subarray(SEED_LENGTH * index, SEED_LENGTH * (index + 1));
    return { position: [x, y, z], normal: normal as Vector };
  });

/** Room for angles, and their tables. */
export class Turns {
  count = 0;
  readonly angles: CoreArray;
  readonly versines: CoreArray;
  readonly sines: CoreArray;

  constructor(
    private readonly scope: Scope,
    capacity: number,
  ) {
    [this.angles, this.versines, this.sines] = [0, 1, 2].map(() => scope.uninitialized(capacity));
  }

  static of(scope: Scope, angles: ArrayLike<number>): Turns {
    const turns = new Turns(scope, angles.length);
    turns.angles.set(angles);
    return turns.tabulate(angles.length);
  }

  /** `count` of the angles 2π(i + shift)/total, with i going from `first` in steps of `direction`. */
  setEven(count: number, total: number, shift = 0, first = 0, direction = 1): this {
    this.scope.kernels.evenAngles(this.angles.pointer, count, first, direction, shift, total);
    return this.tabulate(count);
  }

  private tabulate(count: number): this {
    this.count = count;
    this.scope.kernels.versinesAndSines(
      this.versines.pointer,
      this.sines.pointer,
      this.angles.pointer,
      count,
    );
    return this;
  }
}

/** Room for sites. */
export class Sites {
  count = 0;
  readonly pointer: number;
  readonly stride: number;

  constructor(
    private readonly scope: Scope,
    capacity: number,
  ) {
    // The padding keeps the planes out of one another's cache sets.
    this.stride = ((capacity + 7) & ~7) + 8;
    this.pointer = scope.workspace(8 * SITE_PLANES * this.stride);
  }

  /** A site for each of the packed seeds, unturned. */
  static lone(scope: Scope, seeds: Float64Array): Sites {
    const count = seeds.length / SEED_LENGTH;
    return new Sites(scope, count).set(scope.copyOf(seeds).pointer, count, Turns.of(scope, [0]), 'by-seed');
  }

  /** `count` sites at the origin, for a caller that writes their planes itself. */
  cleared(count: number): this {
    this.scope.over(this.pointer, SITE_PLANES * this.stride).fill(0);
    this.count = count;
    return this;
  }

  /** `seeds` points to packed seeds. `order` names the index that changes slowly. */
  set(
    seeds: number,
    seedCount: number,
    { versines, sines, count }: Turns,
    order: 'by-seed' | 'by-angle',
  ): this {
    const [seedStep, angleStep] = order === 'by-seed' ? [count, 1] : [1, seedCount];
    this.scope.kernels.turnSeeds(
      this.pointer,
      this.stride,
      seeds,
      seedCount,
      seedStep,
      versines.pointer,
      sines.pointer,
      count,
      angleStep,
    );
    this.count = seedCount * count;
    return this;
  }
}
