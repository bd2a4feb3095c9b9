// The measured part of the boundary, and the L² projection onto its elements of readings that are joined by straight lines.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { BoundaryPath, type PathPlace } from '../../../discretization/fem/path.js';
import { ruleFor } from '../../../discretization/fem/reference.js';
import { between, nameOfPoint } from '../../../discretization/geometry/points.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { SparseRows } from '../../../numerics/sparse/products.js';
import type { PatchBody } from './body.js';
import { denseForms, type Span, Wall } from './wall.js';

interface Station {
  sensor: number;
  position: number;
}

/** The wall between two sensors counts as measured, unless they are this many times further apart than is usual. */
const WIDEST_GAP = 3;

function placesOn(path: BoundaryPath, { experiment: { points, name } }: PatchBody): PathPlace[] {
  return Array.from({ length: points.rows }, (_, sensor) => {
    const point = [points.data[2 * sensor], points.data[2 * sensor + 1]];
    const place = path.runs.length > 0 ? path.nearest(point) : undefined;
    if (place && BoundaryPath.isOn(place)) return place;
    throw invalidInput(
      `${name}.points[${sensor}], ${nameOfPoint(point)}, lies on no wall whose flux is known, as 'kohn-vogelius' needs; use 'least-squares'`,
    );
  });
}

/** For each run, its sensors in order. The places may be on another path along the same sides, which spares a search. */
function stationsOn(path: BoundaryPath, places: readonly PathPlace[]): Station[][] {
  const runs = path.runs.map((): Station[] => []);
  const edgeOfSide = new Map(path.edges.map((edge) => [edge.side, edge]));
  places.forEach(({ edge: { side, nodes, ends }, share }, sensor) => {
    const own = edgeOfSide.get(side);
    const { edge, position } = own
      ? { edge: own, position: own.from + (own.nodes[0] === nodes[0] ? share : 1 - share) * own.length }
      : path.nearest(between(ends[0], ends[1], share));
    runs[edge.run].push({ sensor, position });
  });
  return runs.map((own) => own.sort((a, b) => a.position - b.position));
}

/** With one more at each end: round a loop the neighbours from the next lap, and otherwise the same sensor again. */
function padded(
  stations: readonly Station[],
  { from, length, isClosed }: BoundaryPath['runs'][0],
): Station[] {
  const [first, last] = [stations[0], stations[stations.length - 1]];
  if (!first) return [];
  return isClosed
    ? [
        { ...last, position: last.position - length },
        ...stations,
        { ...first, position: first.position + length },
      ]
    : [{ ...first, position: from - length }, ...stations, { ...last, position: from + 2 * length }];
}

/** The walls whose flux is known. */
function openPath(body: PatchBody): BoundaryPath {
  const unknown = new Set([
    ...body.wall.edges.map(({ side }) => side),
    ...body.drive.parts.flatMap(({ facets, condition }) => (condition.value ? facets.sides : [])),
  ]);
  return new BoundaryPath(
    body.space.mesh,
    body.outer.filter((side) => !unknown.has(side)),
  );
}

function measuredSides(path: BoundaryPath, places: readonly PathPlace[]): number[] {
  const tiny = 1e-9 * path.length;
  return stationsOn(path, places).flatMap((stations, run) => {
    const all = (path.runs[run].isClosed ? padded(stations, path.runs[run]) : stations).map(
      ({ position }) => position,
    );
    const gaps = all.slice(1).map((position, index) => position - all[index]);
    const sorted = gaps.filter((gap) => gap > tiny).sort((a, b) => a - b);
    const isCovered = gaps.map((gap) => gap > tiny && gap <= WIDEST_GAP * sorted[sorted.length >> 1]);
    let first = 0;
    return path.edges.flatMap(({ side, from, length, run: own }) => {
      if (own !== run) return [];
      while (all[first + 1] < from - tiny) first++;
      for (let at = first; all[at] <= from + length + tiny; at++) {
        const isSpanned = isCovered[at] && all[at] < from + length - tiny && all[at + 1] > from + tiny;
        const isLone = !isCovered[at] && !isCovered[at - 1] && all[at] >= from - tiny;
        if (isSpanned || isLone) return [side];
      }
      return [];
    });
  });
}

export class MeasuredTrace {
  readonly wall: Wall;
  private readonly stations: Station[][];

  constructor(private readonly body: PatchBody) {
    const path = openPath(body);
    const places = placesOn(path, body);
    this.wall = new Wall(body.space, measuredSides(path, places), body.holes);
    this.stations = stationsOn(this.wall, places);
  }

  /** From the sensors to these of the wall's unknowns; the others are held at 0. */
  projectionIn(scope: Scope, kept: readonly number[]): CoreMatrix {
    const { wall } = this;
    const [size, sensors] = [kept.length, this.body.experiment.points.rows];
    const loads = CoreMatrix.zeros(scope, size + 1, sensors);
    const projection = loads.block(0, 0, size, sensors);
    withScope((inner) => {
      const [forms, mass] = [denseForms(inner, wall, kept), CoreMatrix.zeros(inner, size + 1, size + 1)];
      forms.addMass(mass, [[0, wall.length, 1, 0]]);
      forms.addLoads(
        loads,
        this.hatSamples(),
        CoreMatrix.over(inner.uninitialized(wall.unknowns.length).fill(1)),
      );
      CoreCholesky.factor(mass.block(0, 0, size, size), 'the mass of the measured wall').solveInPlace(
        projection,
      );
    });
    return projection;
  }

  /** Acts on all the readings: it keeps those that are there, and interpolates those that are NaN. */
  fillingIn(scope: Scope, data: Float64Array): CoreSparse {
    const [rows, sensors] = [new SparseRows(data.length), this.body.experiment.points.rows];
    for (let first = 0; first < data.length; first += sensors) {
      const entries = Array.from({ length: sensors }, (): [number, number][] => []);
      this.stations.forEach((stations, run) => {
        const isThere = ({ sensor }: Station): boolean => !Number.isNaN(data[first + sensor]);
        const present = padded(stations.filter(isThere), this.wall.runs[run]);
        let next = 1;
        for (const station of present.length > 0 ? stations : []) {
          while (next < present.length - 1 && present[next].position <= station.position) next++;
          entries[station.sensor] = isThere(station)
            ? [[station.sensor, 1]]
            : sharesAt(present[next - 1], present[next], station.position);
        }
      });
      for (const own of entries) {
        for (const [sensor, share] of own) rows.add(first + sensor, share);
        rows.endRow();
      }
    }
    return rows.upload(scope);
  }

  /** Each sensor's hat function, at Gauss points between all the nodes and sensors. */
  private hatSamples(): Span[] {
    const { edges, runs, space } = this.wall;
    const { shares, weights } = ruleFor(1, space.order + 1);
    const all = this.stations.map((stations, run) => padded(stations, runs[run]));
    const [spans, nexts]: [Span[], number[]] = [[], runs.map(() => 1)];
    for (const { from, length, run } of edges) {
      for (let low = from, own = all[run]; low < from + length && nexts[run] < own.length;) {
        const [before, after] = [own[nexts[run] - 1], own[nexts[run]]];
        const high = Math.max(low, Math.min(from + length, after.position));
        for (let point = 0; high > low && point < weights.length; point++) {
          const place = low + shares[2 * point] * (high - low);
          for (const [sensor, share] of sharesAt(before, after, place))
            spans.push([place, place, share * weights[point] * (high - low), sensor]);
        }
        if (after.position <= high) nexts[run]++;
        low = high;
      }
    }
    return spans;
  }
}

function sharesAt(before: Station, after: Station, position: number): [sensor: number, share: number][] {
  const share = (position - before.position) / (after.position - before.position) || 0;
  return [
    [before.sensor, 1 - share],
    [after.sensor, share],
  ];
}
