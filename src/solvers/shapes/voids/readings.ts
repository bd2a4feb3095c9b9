// The sensors and known walls of a void problem, as rows.
import { checkFields, requireReadings } from '../../../common/checks.js';
import { invalidInput, missingReadings, type Warning } from '../../../common/errors.js';
import type { Probe } from '../../../discretization/green/probes.js';
import { POTENTIAL } from '../../../discretization/mfs/read-boundary.js';
import {
  placeSensors,
  readNoise,
  readNumbers,
  type Sensor,
  SENSOR_FIELDS,
} from '../../../discretization/sensors/channels.js';
import { Knowledge, sensorRows } from '../../../discretization/sensors/knowledge.js';
import { knownRows } from '../../../discretization/sensors/known-walls.js';
import { Walls } from '../../../discretization/sensors/walls.js';
import type { VoidProblem } from './types.js';

export const QUANTITIES = ['value', 'normalDerivative'] as const;

export interface PatternChannel {
  name: (typeof QUANTITIES)[number];
  sensors: Sensor[];
  /** For each pattern; slopes are times the size. */
  readings: Float64Array[];
  noise: Float64Array[];
}

const ROWS_PER_SIZE = 15;
const FEWEST_READINGS = 8;

export class VoidReadings {
  readonly walls: Walls;
  readonly channels: PatternChannel[];
  readonly patterns: number;
  /** The sensors of each channel, and then the known walls, in the user's coordinates. */
  readonly probes: Probe[];
  readonly knownData: number[];
  readonly warnings: Warning[] = [];

  constructor(problem: VoidProblem) {
    this.walls = new Walls('domain', problem.domain, false);
    const { size } = this.walls.region;
    this.channels = QUANTITIES.flatMap((name) => {
      if (problem[name] === undefined) return [];
      const given = checkFields(name, problem[name], [...SENSOR_FIELDS, 'readings']);
      const sensors = placeSensors(this.walls, name, given, name !== 'value');
      const { re } = readNumbers(`${name}.readings`, given.readings, sensors.length, { patterns: true });
      const [readings, noise] = [re, readNoise(`${name}.noise`, given.noise, re.length, sensors.length)].map(
        (all) =>
          Array.from({ length: re.length / sensors.length }, (_, pattern) =>
            all
              .slice(pattern * sensors.length, (pattern + 1) * sensors.length)
              .map((entry) => (name === 'value' ? entry : size * entry)),
          ),
      );
      return { name, sensors, readings, noise };
    });
    if (this.channels.length === 0)
      throw invalidInput('the problem has no readings; give value and normalDerivative');
    const [first, second = first] = this.channels.map(({ readings }) => readings.length);
    if (first !== second)
      throw invalidInput(
        `value has ${first} patterns and normalDerivative ${second}; expected a row of each for every pattern`,
      );
    this.patterns = first;
    const known = knownRows(this.walls, problem.parts, POTENTIAL, {
      spacing: size / ROWS_PER_SIZE,
      unit: size,
    });
    this.knownData = known.map(({ datum }) => datum[0]);
    const rows = [
      ...this.channels.flatMap(({ name, sensors }) =>
        sensorRows(sensors, name === 'value' ? undefined : size),
      ),
      ...known,
    ];
    const knowledge = new Knowledge(this.walls, rows);
    if (!rows.some((row) => knowledge.isExtra(row)))
      throw invalidInput(
        'one condition on each wall fits a body without voids; give both value and normalDerivative on one stretch, or sensors within the body',
      );
    this.probes = rows.map(({ probe }) => probe);
    const sensors = this.probes.length - known.length;
    const counts = Array.from(
      { length: first },
      (_, pattern) =>
        this.dataOf(pattern)
          .slice(0, sensors)
          .filter((datum) => !Number.isNaN(datum)).length,
    );
    counts.forEach((count, pattern) =>
      requireReadings(count, FEWEST_READINGS, first > 1 ? `pattern ${pattern} has` : undefined),
    );
    const missing = counts.reduce((total, count) => total + sensors - count, 0);
    if (missing > 0) this.warnings.push(missingReadings(missing, first * sensors));
  }

  dataOf(pattern: number): Float64Array {
    return Float64Array.from([
      ...this.channels.flatMap(({ readings }) => [...readings[pattern]]),
      ...this.knownData,
    ]);
  }

  /** The net flux of a pattern, its standard deviation and its total size, if sensors all round a solid body tell. */
  netFlux(pattern: number, noise: number): { net: number; deviation: number; total: number } | undefined {
    const { outlines } = this.walls.region;
    const channel = this.channels.find(({ name }) => name !== 'value');
    const all = (channel?.sensors ?? []).flatMap(({ wall }, index) =>
      wall ? { t: wall.t, reading: channel?.readings[pattern][index] ?? NaN } : [],
    );
    const sorted = all
      .filter(({ reading }) => !Number.isNaN(reading))
      .sort((first, second) => first.t - second.t);
    const gaps = sorted.map(({ t }, index) => (sorted[index + 1]?.t ?? sorted[0].t + 1) - t);
    if (
      outlines.length > 1 ||
      outlines[0].pieces.length > 1 ||
      sorted.length < 2 * FEWEST_READINGS ||
      gaps.some((gap) => gap > 2 / sorted.length)
    )
      return undefined;
    const shares = sorted.map(
      ({ t }, index) => (outlines[0].at(t).speed * (gaps[index] + (gaps.at(index - 1) ?? 0))) / 2,
    );
    const sum = (term: (reading: number, share: number) => number): number =>
      sorted.reduce((total, { reading }, index) => total + term(reading, shares[index]), 0);
    return {
      net: sum((reading, share) => reading * share),
      deviation: noise * Math.sqrt(sum((_, share) => share * share)),
      total: sum((reading, share) => Math.abs(reading) * share),
    };
  }
}
