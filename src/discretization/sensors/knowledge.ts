// What the rows of an inverse problem say of each wall.
import { type Complex, isZero } from '../green/basis.js';
import { type Probe, slopeProbe, valueProbe } from '../green/probes.js';
import type { Sensor } from './channels.js';
import { Coverage } from './coverage.js';
import type { WallPoint, Walls } from './walls.js';

export type RowKind = 'value' | 'slope' | 'mixed';

/** A sensor, or with a datum a point of a known wall. */
export interface Row {
  /** Of the size of a value. */
  probe: Probe;
  wall?: WallPoint;
  datum?: Complex;
}

export const kindOf = ({ probe: { value, slope } }: Row): RowKind =>
  isZero(slope) ? 'value' : isZero(value) ? 'slope' : 'mixed';

/** With a `unit`, the length that makes a slope comparable to a value, they read slopes. */
export const sensorRows = (sensors: readonly Sensor[], unit?: number): Row[] =>
  sensors.map(({ position, normal, wall }) => ({
    probe: unit ? slopeProbe(position, normal, unit) : valueProbe(position),
    wall,
  }));

export class Knowledge {
  private readonly coverages: Record<'value' | 'slope', Coverage>;
  private readonly imposed = new Map<string | undefined, Set<RowKind>>();

  constructor(walls: Walls, rows: readonly Row[]) {
    for (const row of rows)
      if (row.datum)
        this.imposed.set(
          row.wall?.tag,
          (this.imposed.get(row.wall?.tag) ?? new Set<RowKind>()).add(kindOf(row)),
        );
    const coverageOf = (kind: RowKind): Coverage =>
      new Coverage(
        walls,
        rows.flatMap((row) => (row.wall && !row.datum && kindOf(row) === kind ? row.wall : [])),
      );
    this.coverages = { value: coverageOf('value'), slope: coverageOf('slope') };
  }

  /** Whether a part with this tag has such a condition; by default, any. */
  isImposed(tag: string | undefined, kind?: RowKind): boolean {
    return kind ? (this.imposed.get(tag)?.has(kind) ?? false) : this.imposed.has(tag);
  }

  /** Whether the value or the slope is known near a wall point, or on one side of it. */
  knows(
    kind: 'value' | 'slope',
    { loop, t, tag }: Pick<WallPoint, 'loop' | 't' | 'tag'>,
    side: -1 | 0 | 1 = 0,
  ): boolean {
    return this.isImposed(tag, kind) || this.coverages[kind].reaches(loop, t, side);
  }

  /** Whether a row says more than a well-posed problem needs there. Where one kind only borders on the other, it does not. */
  isExtra(row: Row): boolean {
    const { wall, datum } = row;
    if (!wall) return true;
    if (kindOf(row) === 'mixed') return false;
    const other = kindOf(row) === 'value' ? 'slope' : 'value';
    return (
      this.isImposed(wall.tag, other) ||
      this.coverages[other].surrounds(wall.loop, wall.t) ||
      (!datum && this.isImposed(wall.tag, 'mixed'))
    );
  }
}
