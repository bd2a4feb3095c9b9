// The sensors of an inspection, and their readings. Readings go pattern by pattern, and within each channel by channel.
import type { Scope } from '../../../bindings/scope.js';
import { concatenate, formatShape, rootMeanSquare, toDense } from '../../common/arrays.js';
import { checkFields, requireReadings } from '../../common/checks.js';
import { invalidInput, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { type Readings, uploadReadings } from '../../numerics/regularize/readings.js';
import type { Point } from '../geometry/types.js';
import { placeSensors, readNoise, readNumbers, type Sensor } from '../sensors/channels.js';
import { addNoise } from '../sensors/simulated.js';
import type { Layout, Span } from './layout.js';
import type { SimulatedInspection, WallChannels, WallSensors } from './types.js';

export const CHANNELS = ['value', 'flux'] as const;
export type ChannelName = (typeof CHANNELS)[number];

/** On a span of the wall, or else at an interior point. */
export type PlacedSensor = { span: Span; t: number; width: number } | { probe: number };

interface Channel {
  name: ChannelName;
  given: WallSensors;
  sensors: PlacedSensor[];
  /** The index of its first sensor. */
  first: number;
  /** For each pattern and sensor; NaN if it is not given. */
  noise: Float64Array;
}

export interface SurveyRules {
  /** What the channels' names start with in messages. */
  prefix?: string;
  /** Fields of a channel besides those of its sensors. */
  fields?: readonly string[];
  /** Set if the hidden wall moves, so that sensors must be on the other walls. */
  isMoving?: boolean;
}

/** Among noisy readings, exact ones get this share of the others' noise. */
const EXACT_SHARE = 1e-3;

export class Survey {
  readonly channels: Channel[] = [];
  /** The sensors within the body. */
  readonly probes: Point[] = [];
  /** Of one pattern. */
  readonly count: number = 0;
  readonly isNoiseGiven: boolean;

  constructor(
    readonly layout: Layout,
    given: Record<string, unknown>,
    { prefix = '', fields = [], isMoving = false }: SurveyRules,
  ) {
    for (const name of CHANNELS) {
      if (given[name] === undefined) continue;
      const field = prefix + name;
      const own = checkFields(field, given[name] as WallSensors, ['points', 'widths', 'noise', ...fields]);
      const located = placeSensors(layout.walls, field, own, false);
      const widths = readNoise(`${field}.widths`, own.widths ?? 0, located.length);
      const sensors = located.map((sensor, index) =>
        this.place(`${field}.points[${index}]`, name, sensor, widths[index], isMoving),
      );
      const noise = readNoise(`${field}.noise`, own.noise, layout.patterns * sensors.length, sensors.length);
      this.channels.push({ name, given: own, sensors, first: this.count, noise });
      this.count += sensors.length;
    }
    const [noisy, unknown] = [false, true].map((isUnknown) =>
      this.channels.find(({ noise }) => Number.isNaN(noise[0]) === isUnknown),
    );
    if (noisy && unknown && prefix === '')
      throw invalidInput(`${noisy.name} has its noise, but ${unknown.name} has none; give both or neither`);
    this.isNoiseGiven = noisy !== undefined;
  }

  /** Refuses sensors that only read back what the walls are given. */
  requireInformative(): void {
    const tells = (name: ChannelName, sensor: PlacedSensor): boolean =>
      'probe' in sensor ||
      (name === 'value'
        ? !sensor.span.condition.value
        : sensor.span.isHidden || !!sensor.span.condition.value || !!sensor.span.condition.coefficient);
    if (this.count === 0)
      throw invalidInput('there are no sensors; give value or flux, as { points, readings }');
    if (!this.channels.some(({ name, sensors }) => sensors.some((sensor) => tells(name, sensor))))
      throw invalidInput(
        'the sensors read only what the walls are given; read value where the flux is given, or flux where the value is',
      );
  }

  /** Reads the numbers of each channel, given the name and the value of its field. */
  read(sourceOf: (name: ChannelName) => [name: string, values: unknown]): Float64Array {
    const { patterns } = this.layout;
    return this.joined(
      this.channels.map(({ name, sensors }) => {
        const [field, values] = sourceOf(name);
        const { re } = readNumbers(field, values, sensors.length, { patterns: true });
        if (re.length === patterns * sensors.length) return re;
        throw invalidInput(
          `${field} has size ${formatShape(toDense(field, values).shape)}, but the walls are driven in ${patterns} pattern${patterns > 1 ? 's' : ''}; expected a row of ${sensors.length} for each`,
        );
      }),
    );
  }

  /** Those given to a prepared solver. */
  readEach(readings: WallChannels<unknown>): Float64Array {
    checkFields(
      'readings',
      readings,
      this.channels.map(({ name }) => name),
    );
    return this.read((name) => [`readings.${name}`, readings[name]]);
  }

  /** Weighs readings by their noise. Without any, each channel counts by its size. */
  weigh(scope: Scope, data: Float64Array, warnings: Warning[]): Readings {
    requireReadings(
      data.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
      2,
    );
    const sizes = Object.values(this.split(data)).map(
      (own) => rootMeanSquare(own.filter((value) => !Number.isNaN(value))) || 1,
    );
    const least = this.channels.reduce(
      (lowest, { noise }, index) =>
        noise.reduce((low, level) => (level > 0 ? Math.min(low, level / sizes[index]) : low), lowest),
      Infinity,
    );
    const levels = this.channels.map(({ noise }, index) =>
      noise.map((level) => level || sizes[index] * (least < Infinity ? EXACT_SHARE * least : 1)),
    );
    const readings = uploadReadings(scope, [data], this.joined(levels), warnings);
    return least < Infinity ? readings : { ...readings, noise: this.isNoiseGiven ? 0 : undefined };
  }

  /** The readings of each channel, pattern by pattern. */
  split(all: Float64Array): WallChannels<Float64Array> {
    return Object.fromEntries(
      this.channels.map(({ name, first, sensors }) => [
        name,
        concatenate(
          Array.from({ length: this.layout.patterns }, (_, pattern) =>
            all.subarray(pattern * this.count + first).subarray(0, sensors.length),
          ),
        ),
      ]),
    );
  }

  /** As users give readings: several patterns make a matrix. */
  shaped(all: Float64Array): WallChannels<Float64Array | Matrix> {
    const rows = this.layout.patterns;
    return Object.fromEntries(
      Object.entries(this.split(all)).map(([name, data]) => [
        name,
        rows > 1 ? { rows, columns: data.length / rows, data } : data,
      ]),
    );
  }

  /** The sensors with these exact readings, and their noise added. */
  simulated(exact: Float64Array, seed: number): SimulatedInspection['readings'] {
    const values = Object.values(this.split(exact));
    addNoise(
      seed,
      this.channels.map(({ noise }, index) => ({ values: values[index], levels: noise })),
    );
    const noisy = this.shaped(this.joined(values));
    return Object.fromEntries(
      this.channels.map(({ name, given }) => [name, { ...given, readings: noisy[name] }]),
    );
  }

  private joined(parts: Float64Array[]): Float64Array {
    const all = new Float64Array(this.layout.patterns * this.count);
    this.channels.forEach(({ first, sensors: { length } }, index) => {
      for (let pattern = 0; pattern < this.layout.patterns; pattern++)
        all.set(
          parts[index].subarray(pattern * length, (pattern + 1) * length),
          pattern * this.count + first,
        );
    });
    return all;
  }

  private place(
    field: string,
    name: ChannelName,
    { wall, position }: Sensor,
    width: number,
    isMoving: boolean,
  ): PlacedSensor {
    if (!wall) {
      if (name === 'flux' || isMoving || width > 0)
        throw invalidInput(`${field} lies within the body; expected it on a wall`);
      return { probe: this.probes.push([position[0], position[1]]) - 1 };
    }
    if (width > this.layout.rulers[wall.loop].length)
      throw invalidInput(
        `${field} has the width ${width}, which is more than its whole curve; check the units`,
      );
    // Where two spans meet, a sensor belongs to the one on which it has something to tell.
    const score = ({ span }: { span: Span }): number =>
      isMoving && span.isHidden ? -1 : Number(!span.condition.value === (name === 'value'));
    const [best] = [0, 1e-7, -1e-7]
      .map((shift) => this.layout.spanAt(wall.loop, wall.t + shift))
      .sort((a, b) => score(b) - score(a));
    const ruler = this.layout.rulers[wall.loop];
    const rim = [-0.4995, 0.4995].map((share) => ruler.parameterAt(ruler.distanceAt(wall.t) + share * width));
    if (score(best) < 0 || (width > 0 && rim.some((t) => score(this.layout.spanAt(wall.loop, t)) < 0)))
      throw invalidInput(`${field} lies on the hidden wall, whose place is unknown; expected it on another`);
    return { span: best.span, t: best.t, width };
  }
}
