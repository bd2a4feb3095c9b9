// The sensors of a biharmonic field, the outline that holds its body, and the sources that can be fitted to them.
import { concatenate } from '../../../common/arrays.js';
import { checkFields, requireReadings } from '../../../common/checks.js';
import { invalidInput, rounded } from '../../../common/errors.js';
import { convexHull } from '../../../discretization/geometry/hull.js';
import { distanceBetween, planeCoordinates } from '../../../discretization/geometry/points.js';
import type { Region } from '../../../discretization/geometry/region.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { type Probe, Probes, slopeProbe, valueProbe } from '../../../discretization/green/probes.js';
import type { Seed } from '../../../discretization/green/sites.js';
import { type Design, fillBlocks } from '../../../discretization/inversion/design.js';
import type { Ladder } from '../../../discretization/inversion/evidence.js';
import type { Table } from '../../../discretization/inversion/noise.js';
import type { Choices } from '../../../discretization/mfs/even-plan.js';
import {
  laplacianBasis,
  orderOf,
  PLATE_QUANTITIES,
  type PlateQuantity,
} from '../../../discretization/mfs/plate-readings.js';
import { givenSources, sourcesRound } from '../../../discretization/mfs/source-curves.js';
import {
  readNoise,
  readNumbers,
  SENSOR_FIELDS,
  toUnitVectors,
  toVectors,
} from '../../../discretization/sensors/channels.js';
import type { Sensors } from '../../../discretization/sensors/types.js';
import { SURVEY_ERROR, Walls } from '../../../discretization/sensors/walls.js';
import { pow } from '../../../numerics/elementary.js';
import { clamp } from '../../../numerics/lists.js';
import type { BiharmonicBoundarySpace, PlateSensors } from './types.js';
import { type Line, pointOn } from './search-lines.js';

interface PlateChannel {
  name: PlateQuantity;
  probes: Probe[];
  /** From a reading to its row's datum, which is of the size of a value. */
  factor: number;
  noise: Float64Array;
}

/** Of the outline's size. */
const DEPTHS = [4, 2, 1, 0.5, 0.25, 0.12];
const GIVEN_COUNT = 48;
const FEWEST_READINGS = 8;

function hullOf(points: Point[]): object {
  const hull = convexHull(points);
  if (hull.length < 3)
    throw invalidInput(
      'the sensors and the lines lie on one straight line; give an outline that holds the body',
    );
  return { kind: 'polygon', points: hull };
}

export class PlateSurvey {
  readonly region: Region;
  readonly channels: PlateChannel[];

  constructor(
    problem: BiharmonicBoundarySpace & PlateSensors,
    private readonly lines: readonly Line[],
    sensorFields: readonly string[],
  ) {
    const read = PLATE_QUANTITIES.filter((name) => problem[name] !== undefined).map((name) => {
      const given = checkFields(name, problem[name] as Sensors, [...SENSOR_FIELDS, ...sensorFields]);
      const positions = toVectors(`${name}.points`, given.points);
      const isSlope = orderOf(name) % 2 === 1;
      const directions =
        isSlope || given.normals !== undefined
          ? toUnitVectors(`${name}.normals`, given.normals, positions.length)
          : undefined;
      const normals = isSlope ? directions : undefined;
      return { name, positions, normals, noise: readNoise(`${name}.noise`, given.noise, positions.length) };
    });
    if (read.length === 0)
      throw invalidInput(`the problem has no readings; give ${PLATE_QUANTITIES.join(', ')}`);
    const all = [
      ...read.flatMap(({ positions }) => positions),
      ...lines.flatMap((line) => [pointOn(line, line.from), pointOn(line, line.to)]),
    ];
    this.region = new Walls('outline', problem.outline ?? hullOf(all.map(([x, y]) => [x, y])), false).region;
    const { size, outlines } = this.region;
    if (outlines.length > 1) throw invalidInput('outline has holes; expected one closed curve');
    this.channels = read.map(({ name, positions, normals, noise }) => {
      const excess = this.region.excess(planeCoordinates(positions));
      const stray = excess.findIndex((distance) => distance > SURVEY_ERROR * size);
      if (stray >= 0)
        throw invalidInput(
          `${name}.points[${stray}] lies ${rounded(excess[stray])} outside the outline; check the units and the origin, or widen it`,
        );
      const probes = positions.map((position, index) =>
        normals ? slopeProbe(position, normals[index], size) : valueProbe(position),
      );
      return { name, probes, factor: pow(size, orderOf(name)), noise };
    });
  }

  /** `depthAt` is the sources' distance from the outline, unless the options place them otherwise. */
  ladderFor(choices: Choices): Ladder & { depthAt(rungs: readonly number[]): number | undefined } {
    const { region, lines } = this;
    const given = givenSources(region, choices, GIVEN_COUNT);
    const ends = lines.flatMap((line) => [line.from, line.to].map((t) => pointOn(line, t)));
    const overhang = region
      .excess(planeCoordinates(ends))
      .reduce((most, distance) => Math.max(most, distance), 0);
    const depths = DEPTHS.map((depth) => depth * region.size).filter((depth) => depth > 1.2 * overhang);
    if (!given && depths.length === 0)
      throw invalidInput(
        `the lines reach ${rounded(overhang)} beyond the outline; shorten lines.range, or widen it`,
      );
    const excess = region.excess(planeCoordinates((given ?? []).map(({ position }) => position)));
    for (const { position } of (given ?? []).filter(
      (_, source) => excess[source] < overhang + 0.02 * region.size,
    )) {
      const crossed = lines.findIndex((line) => distanceToLine(line, position) < 0.02 * region.size);
      if (crossed >= 0)
        throw invalidInput(
          `the options put a source on line ${crossed}; move the sources outwards, or shorten lines.range`,
        );
    }
    return {
      sizes: [given ? 1 : depths.length],
      designAt: ([rung]) =>
        this.designOf(given ?? sourcesRound(region, depths[rung], 0, choices.sourceCount)),
      depthAt: ([rung]) => (given ? choices.offset?.[0] : depths[rung]),
    };
  }

  tableOf(readings: (name: PlateQuantity) => [name: string, values: unknown]): Table {
    const joined = (own: (channel: PlateChannel) => Float64Array): Float64Array =>
      concatenate(this.channels.map((channel) => own(channel).map((entry) => channel.factor * entry)));
    const data = joined(({ name, probes }) => readNumbers(...readings(name), probes.length).re);
    const missing = Uint8Array.from(data, (datum) => Number(Number.isNaN(datum)));
    const present = missing.filter((isMissing) => !isMissing).length;
    requireReadings(present, FEWEST_READINGS);
    return {
      re: data.map((datum) => datum || 0),
      missing,
      noise: joined(({ noise }) => noise),
      channels: this.channels.flatMap(({ probes }, channel) => probes.map(() => channel)),
    };
  }

  /** The columns are the paper's ln d and d²·ln d, in units of the size. */
  private designOf(seeds: Seed[]): Design {
    const [first, second] = [-2 * Math.PI, -8 * Math.PI].map((scale) => seeds.map(() => scale));
    const block = {
      basis: { kind: 'plate', parameter: this.region.size } as const,
      seeds,
      scales: [...first, ...second],
    };
    const [ofField, ofLaplacian] = [false, true].map(
      (isLaplacian) =>
        new Probes(
          this.channels.flatMap(({ name, probes }) => (orderOf(name) > 1 === isLaplacian ? probes : [])),
        ),
    );
    return {
      blocks: [block],
      fill(matrix) {
        fillBlocks(matrix, [block], ofField);
        const lower = matrix.block(ofField.count, 0, ofLaplacian.count, matrix.columns).clear();
        fillBlocks(
          lower.block(0, seeds.length, lower.rows, seeds.length),
          [{ basis: laplacianBasis(block.basis), seeds, scales: second }],
          ofLaplacian,
        );
      },
    };
  }
}

function distanceToLine(line: Line, point: readonly number[]): number {
  const { origin, direction, from, to } = line;
  const t = (point[0] - origin[0]) * direction[0] + (point[1] - origin[1]) * direction[1];
  return distanceBetween(point, pointOn(line, clamp(t, Math.min(from, to), Math.max(from, to))));
}
