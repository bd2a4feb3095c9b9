// What is known of the field, and where: the rows of a Cauchy problem, before they have readings.
import { checkChoice, checkFields, checkPositive, requireReadings } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Table } from '../../discretization/inversion/noise.js';
import {
  placeSensors,
  readNoise,
  readNumbers,
  type Sensor,
  SENSOR_FIELDS,
} from '../../discretization/sensors/channels.js';
import {
  kindOf,
  Knowledge,
  type Row,
  type RowKind,
  sensorRows,
} from '../../discretization/sensors/knowledge.js';
import { knownRows } from '../../discretization/sensors/known-walls.js';
import type { Sensors } from '../../discretization/sensors/types.js';
import { Walls } from '../../discretization/sensors/walls.js';
import { type Physics, wordsOf } from './physics.js';
import type { CauchyQuantity } from './types.js';

export const QUANTITIES: readonly CauchyQuantity[] = ['value', 'normalDerivative', 'flux'];

interface Channel {
  name: CauchyQuantity;
  sensors: Sensor[];
  /** From a reading to its row's datum. */
  factor: number;
  noise: Float64Array;
}

const FEWEST_READINGS = 4;
/** Known walls get this many rows in a length that equals the size, and in a wavelength. */
const [ROWS_PER_SIZE, ROWS_PER_WAVE] = [30, 12];

export class Survey {
  readonly walls: Walls;
  /** The length that makes a slope comparable to a value. */
  readonly unit: number;
  /** From a normal derivative to a flux, if there is a conductivity. */
  readonly fluxFactor: number | undefined;
  readonly channels: Channel[];
  /** The channel of a known wall follows the last. */
  readonly rows: (Row & { kind: RowKind; channel: number })[];
  readonly knowledge: Knowledge;

  /** With `elsewhere`, the condition on all other walls, the sensors take no part in the fit. */
  constructor(
    problem: Record<string, unknown>,
    readonly physics: Physics,
    sensorFields: readonly string[],
    elsewhere?: Record<string, unknown>,
  ) {
    this.walls = new Walls('domain', problem.domain, true);
    const { size } = this.walls.region;
    this.unit = Math.min(size, 1 / physics.wavenumber);
    const sign =
      checkChoice('fluxDirection', problem.fluxDirection ?? 'inward', ['inward', 'outward']) === 'inward'
        ? 1
        : -1;
    if (problem.conductivity === undefined && (problem.flux ?? problem.fluxDirection) !== undefined)
      throw invalidInput(
        'conductivity is missing, and a flux needs it; or give the readings as normalDerivative',
      );
    this.fluxFactor =
      problem.conductivity === undefined
        ? undefined
        : sign * checkPositive('conductivity', problem.conductivity);
    this.channels = QUANTITIES.filter((name) => problem[name] !== undefined).map((name) => {
      const given = checkFields(name, problem[name] as Sensors, [...SENSOR_FIELDS, ...sensorFields]);
      const sensors = placeSensors(this.walls, name, given, name !== 'value');
      const factor = name === 'value' ? 1 : this.unit / (name === 'flux' ? (this.fluxFactor ?? 1) : 1);
      return { name, sensors, factor, noise: readNoise(`${name}.noise`, given.noise, sensors.length) };
    });

    const spacing = Math.min(size / ROWS_PER_SIZE, (2 * Math.PI) / physics.wavenumber / ROWS_PER_WAVE);
    const known = knownRows(this.walls, problem.parts, wordsOf(physics), {
      spacing,
      unit: this.unit,
      elsewhere,
    });
    const all: Row[][] = [
      ...this.channels.map((_, channel) => (elsewhere ? [] : this.rowsOfChannel(channel))),
      known,
    ];
    this.rows = all.flatMap((own, channel) =>
      own.map((row) => ({ probe: row.probe, wall: row.wall, datum: row.datum, kind: kindOf(row), channel })),
    );
    if (this.rows.length === 0)
      throw invalidInput('the problem has no readings; give value, and normalDerivative or flux');
    this.knowledge = new Knowledge(this.walls, this.rows);
  }

  rowsOfChannel(channel: number): Row[] {
    const { name, sensors } = this.channels[channel];
    return sensorRows(sensors, name === 'value' ? undefined : this.unit);
  }

  /** For Laplace's equation the values are taken about their mean, `level`, so that the zero of a scale does not matter. */
  tableOf(readings: (channel: CauchyQuantity) => [name: string, values: unknown]): Table & { level: number } {
    const { rows, physics } = this;
    const [re, im, noise] = [0, 1, 2].map(() => new Float64Array(rows.length));
    let isComplex = rows.some(
      ({ probe, datum }) => probe.value[1] !== 0 || probe.slope[1] !== 0 || (datum?.[1] ?? 0) !== 0,
    );
    let row = 0;
    for (const { name, sensors, factor, noise: levels } of rows[0].datum ? [] : this.channels) {
      const numbers = readNumbers(...readings(name), sensors.length, {
        complex: physics.equation !== 'laplace',
      });
      isComplex ||= numbers.im !== undefined;
      for (let index = 0; index < sensors.length; index++, row++)
        [re[row], im[row], noise[row]] = [
          factor * numbers.re[index],
          factor * (numbers.im?.[index] ?? 0),
          Math.abs(factor) * levels[index],
        ];
    }
    for (; row < rows.length; row++) [re[row], im[row]] = rows[row].datum ?? [0, 0];
    const missing = Uint8Array.from(re, (real, index) => Number(Number.isNaN(real + im[index])));
    const present = missing.filter((isMissing) => !isMissing).length;
    requireReadings(present, FEWEST_READINGS);
    const values = re.filter(
      (_, index) => physics.equation === 'laplace' && rows[index].kind === 'value' && !missing[index],
    );
    const level = values.reduce((sum, value) => sum + value / values.length, 0);
    return {
      re: re.map((real, index) => (missing[index] ? 0 : real - level * rows[index].probe.value[0])),
      im: isComplex ? im.map((imaginary, index) => (missing[index] ? 0 : imaginary)) : undefined,
      noise,
      missing,
      channels: rows.map(({ channel }) => channel),
      level,
    };
  }
}
