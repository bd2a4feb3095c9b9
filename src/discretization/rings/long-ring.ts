// Complex values round one circle. Up to a length they stay in the core; longer ones are ordinary typed arrays that
// stream through it, since they outgrow its 4 GiB.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import { ComplexTransform } from '../../numerics/fft/transforms.js';
import { copy } from '../../numerics/vector.js';
import { type ComplexPart, partOf } from './ring-array.js';

export const LONGEST_RESIDENT = 0x1000000;
/** The entries that a sweep takes at once. */
export const SWEEP = 0x2000;
const [LONGEST_ROW, MOST_ROWS] = [0x100000, 0x2000];
const PARTS = ['re', 'im'] as const;

export const complexRoom = (scope: Scope, length: number): ComplexPart => ({
  re: scope.uninitialized(length),
  im: scope.uninitialized(length),
});

export interface LongRing {
  readonly length: number;
  /** Entries from `first`: the ring's own if it is in the core, and otherwise a copy in `room`, which sets the count. */
  read(first: number, room: ComplexPart): ComplexPart;
  write(first: number, values: ComplexPart): void;
  /** To Σ u·exp(−imφ), in an order that only rings of this length share. */
  toModes(): void;
  /** To Σ uₘ·exp(imφ), at the angles 2π(p + shift)/length. */
  toAngles(shift?: number): void;
  /** The entries, which may be its own arrays. */
  release(part: 're' | 'im'): Float64Array;
}

class ResidentRing implements LongRing {
  private readonly values: ComplexPart;

  constructor(
    private readonly scope: Scope,
    private readonly transform: ComplexTransform,
    readonly length: number,
  ) {
    this.values = complexRoom(scope, length);
  }

  read(first: number, room: ComplexPart): ComplexPart {
    return partOf(this.values, first, room.re.length);
  }

  write(first: number, values: ComplexPart): void {
    for (const part of PARTS) {
      const target = this.values[part].part(first, values.re.length);
      if (target.pointer !== values[part].pointer)
        this.scope.kernels.scale(target.pointer, 1, values[part].pointer, target.length);
    }
  }

  toModes(): void {
    this.transform.rows(this.values.re, this.values.im);
  }

  toAngles(shift = 0): void {
    const { re, im } = this.values;
    if (shift !== 0)
      this.scope.kernels.shiftModes(re.pointer, im.pointer, this.length, 0, 1, this.length, shift);
    this.transform.rows(im, re);
  }

  release(part: 're' | 'im'): Float64Array {
    return this.values[part].copy();
  }
}

/** The four-step transform of a matrix of `rows`, without its transposition: row k ends with the modes k + j·rows. */
export class StreamedRing implements LongRing {
  private readonly values: ComplexVector;
  private readonly width: number;

  constructor(
    readonly length: number,
    private readonly rows: number,
  ) {
    this.width = length / rows;
    try {
      this.values = { re: new Float64Array(length), im: new Float64Array(length) };
    } catch (cause) {
      throw new WellposedError(
        'TOO_LARGE',
        `this runtime refused arrays of ${length} numbers; use fewer nodes`,
        { cause },
      );
    }
  }

  read(first: number, room: ComplexPart): ComplexPart {
    for (const part of PARTS) room[part].set(this.values[part].subarray(first, first + room.re.length));
    return room;
  }

  write(first: number, values: ComplexPart): void {
    for (const part of PARTS) this.values[part].set(values[part].view(), first);
  }

  toModes(): void {
    this.transformColumns(false);
    this.eachRow((scope, transform, { re, im }, row) => {
      scope.kernels.shiftModes(re.pointer, im.pointer, this.width, 0, 1, this.length, -row);
      transform.rows(re, im);
    });
  }

  toAngles(shift = 0): void {
    const { width, rows, length } = this;
    this.eachRow((scope, transform, { re, im }, row) => {
      if (shift !== 0) scope.kernels.shiftModes(re.pointer, im.pointer, width, row, rows, length, shift);
      transform.rows(im, re);
      scope.kernels.shiftModes(re.pointer, im.pointer, width, 0, 1, length, row);
    });
    this.transformColumns(true);
  }

  release(part: 're' | 'im'): Float64Array {
    return this.values[part];
  }

  private eachRow(
    work: (scope: Scope, transform: ComplexTransform, values: ComplexPart, row: number) => void,
  ): void {
    withScope((scope) => {
      const [transform, room] = [new ComplexTransform(scope, this.width), complexRoom(scope, this.width)];
      for (let row = 0; row < this.rows; row++) {
        work(scope, transform, this.read(row * this.width, room), row);
        this.write(row * this.width, room);
      }
    });
  }

  private transformColumns(isInverse: boolean): void {
    const { rows, width } = this;
    const atOnce = Math.ceil(width / rows / 4);
    withScope((scope) => {
      const [transform, room] = [new ComplexTransform(scope, rows), complexRoom(scope, rows * atOnce)];
      for (let left = 0; left < width; left += atOnce) {
        const count = Math.min(atOnce, width - left);
        const panel = partOf(room, 0, rows * count);
        for (let row = 0; row < rows; row++) this.read(row * width + left, partOf(panel, row * count, count));
        if (isInverse) transform.columns(panel.im, panel.re);
        else transform.columns(panel.re, panel.im);
        for (let row = 0; row < rows; row++)
          this.write(row * width + left, partOf(panel, row * count, count));
      }
    });
  }
}

/** The rows in which a ring too long for the core is transformed. */
export function streamedRows(length: number): number {
  for (let rows = Math.ceil(length / LONGEST_ROW); rows <= MOST_ROWS; rows++)
    if (length % rows === 0) return rows;
  throw new WellposedError(
    'TOO_LARGE',
    `${length} nodes cannot be transformed in parts; above ${LONGEST_RESIDENT}, use a multiple of 1000 or of 1024`,
  );
}

/** Makes rings of one length, of arbitrary content. */
export function ringMaker(scope: Scope, length: number): () => LongRing {
  if (length > LONGEST_RESIDENT) return () => new StreamedRing(length, streamedRows(length));
  const transform = new ComplexTransform(scope, length);
  return () => new ResidentRing(scope, transform, length);
}

/** Runs entrywise work over rings. Those before `firstWritten` are only read. */
export function sweep(
  rings: readonly LongRing[],
  firstWritten: number,
  work: (parts: ComplexPart[], first: number) => void,
): void {
  const { length } = rings[0];
  withScope((scope) => {
    const rooms = rings.map(() => complexRoom(scope, Math.min(length, SWEEP)));
    for (let first = 0; first < length; first += SWEEP) {
      const parts = rings.map((ring, index) =>
        ring.read(first, partOf(rooms[index], 0, Math.min(SWEEP, length - first))),
      );
      work(parts, first);
      for (let index = firstWritten; index < rings.length; index++) rings[index].write(first, parts[index]);
    }
  });
}

export function copyRing(target: LongRing, source: LongRing): LongRing {
  sweep([source, target], 1, ([from, to]) => PARTS.forEach((part) => copy(to[part], from[part])));
  return target;
}
