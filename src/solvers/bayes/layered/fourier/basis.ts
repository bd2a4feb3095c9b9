// The basis cas(2πk·x) on a box that is padded unless it is periodic (see assembly/layered/basis.ts).
import type { CoreArray, Scope } from '../../../../../bindings/scope.js';
import { planFor } from '../../../../numerics/fft/plans.js';
import { multiplyEntries, sum } from '../../../../numerics/vector.js';
import { cellCount, type Domain } from '../domain.js';
import { smoothnessOf } from '../prior.js';

/** The period, over the side of a box that does not wrap round. */
const PADDED = 1.25;

/** Pairs are down, then across. */
export interface Modes {
  periods: number[];
  /** The largest k. */
  halves: number[];
  size: number;
}

/** By default as many as the cells can show, within what is quick to fit or to sample. */
export function modesOf(domain: Domain, given: number | undefined, isSampled: boolean): Modes {
  const { dimension, rows, columns, height, width, points } = domain;
  const stretch = domain.isPeriodic ? 1 : PADDED;
  const usual = (isSampled ? [63, 7] : [127, 11])[dimension - 1];
  const halves = [height, width].map((extent, axis) => {
    const shown = given || points ? Infinity : Math.floor((stretch * [rows, columns][axis]) / 2);
    return axis === 0 && dimension === 1 ? 0 : Math.min(shown, Math.ceil((given ?? usual) * extent - 1e-9));
  });
  return {
    periods: [dimension === 1 ? 1 : stretch * height, stretch * width],
    halves,
    size: (2 * halves[0] + 1) * (2 * halves[1] + 1),
  };
}

/** Half the shortest wavelength, in the user's unit; 0 if the series has as many terms as the readings or the cells can fix. */
export function finestLengthOf(domain: Domain, { periods, halves, size }: Modes, readings: number): number {
  const shareInBox = (domain.height * domain.width) / (periods[0] * periods[1]);
  if ((size + 1) * shareInBox >= Math.min(readings, domain.points ? Infinity : cellCount(domain))) return 0;
  const highest = Math.max(...halves.map((half, axis) => half / periods[axis]));
  return domain.side / highest / 2;
}

/** An object of an unmanaged class, whose f64 fields come before its integers and pointers. */
export class CoreRecord {
  readonly pointer: number;
  readonly reals: CoreArray;
  readonly words: CoreArray<Int32Array>;

  constructor(scope: Scope, reals: number[], words: number[]) {
    this.pointer = scope.workspace(8 * reals.length + 4 * words.length);
    this.reals = scope.over(this.pointer, reals.length).set(reals);
    this.words = scope.integersOver(this.pointer + 8 * reals.length, words.length).set(words);
  }
}

export class CasBasis {
  readonly pointer: number;
  readonly size: number;
  /** The points at which a layer's exponent is taken. */
  readonly gridSize: number;
  /** The coefficients of a product of two series. */
  readonly wideSize: number;
  /** A row for each axis. */
  readonly wavenumbers: CoreArray;
  /** Of −Δ. */
  readonly eigenvalues: CoreArray;
  readonly workspace: number;

  constructor(
    scope: Scope,
    readonly domain: Domain,
    readonly modes: Modes,
  ) {
    const { kernels } = scope;
    const { halves, periods, size } = modes;
    const grid = halves.map((half) => (half === 0 ? 1 : kernels.fftFastLength(4 * (half + 1))));
    const plans = [grid[1], grid[0] > 1 ? grid[0] : grid[1]].map((length) => planFor(scope, length));
    [this.size, this.gridSize, this.wideSize] = [
      size,
      grid[0] * grid[1],
      (4 * halves[0] + 1) * (4 * halves[1] + 1),
    ];

    [this.wavenumbers, this.eigenvalues] = [scope.uninitialized(2 * size), scope.uninitialized(size)];
    const axes = halves.map((half, axis) =>
      scope.copyOf(
        Array.from({ length: 2 * half + 1 }, (_, k) => (2 * Math.PI * (k - half)) / periods[axis]),
      ),
    );
    const add = (out: CoreArray, down: CoreArray, across: CoreArray): void =>
      kernels.addAcrossAxes(out.pointer, down.pointer, down.length, across.pointer, across.length);
    add(this.wavenumbers, axes[0], scope.zeros(axes[1].length));
    add(this.wavenumbers.part(size, size), scope.zeros(axes[0].length), axes[1]);
    for (const axis of axes) multiplyEntries(axis, axis, axis);
    add(this.eigenvalues, axes[0], axes[1]);

    this.workspace = scope.workspace(
      Math.max(kernels.luWorkspaceBytes(size), plans[0].rowWorkspaceBytes, plans[1].columnWorkspaceBytes),
    );
    const arrays = [
      this.eigenvalues,
      scope.uninitialized(3 * this.gridSize),
      scope.uninitialized(4 * this.wideSize),
    ];
    this.pointer = new CoreRecord(
      scope,
      [smoothnessOf(domain)],
      [
        ...halves,
        size,
        ...grid,
        ...plans.map(({ table }) => scope.resident(table)),
        ...arrays.map(({ pointer }) => pointer),
        this.workspace,
      ],
    ).pointer;
  }

  /** The coefficient of the constant function. */
  constantOf(coefficients: CoreArray): CoreArray {
    return coefficients.part((this.size - 1) / 2, 1);
  }

  /** The root-mean-square wavenumber, times ten: at that rate a field is white noise to this basis. */
  get highestRate(): number {
    return 10 * Math.sqrt(sum(this.eigenvalues) / this.size);
  }
}
