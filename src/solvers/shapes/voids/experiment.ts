// Weighs the readings of a void problem, and places its outer sources.
import { withScope } from '../../../../bindings/scope.js';
import { rootMeanSquare } from '../../../common/arrays.js';
import { invalidInput } from '../../../common/errors.js';
import { CONSTANT, isZero } from '../../../discretization/green/basis.js';
import { ORIGIN, Probes } from '../../../discretization/green/probes.js';
import { blockMatrix, blockOf } from '../../../discretization/inversion/design.js';
import {
  bodyOf,
  type Experiment,
  nearScale,
  type PatternGroup,
  unitProbe,
} from '../../../discretization/voids/experiment.js';
import { UNIT_LAPLACE } from '../../../discretization/voids/model.js';
import { VOID_TYPES, type VoidType } from '../../../discretization/voids/star.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { rowEnergies, scaleRows } from '../../../numerics/regularize/scaling.js';
import type { VoidReadings } from './readings.js';
import { presentOf, type Smoothing, variationOf } from './smoothing.js';

export interface WeighedExperiment extends Experiment {
  /** Those that are sought. */
  types: readonly VoidType[];
  /** The weights on the path of a trigonometric radius. */
  stages: number;
  /** Of a row of weight 1. */
  noise: number;
  isNoiseGiven: boolean;
  /** Whether the noise is too small to limit the shapes. */
  isClean: boolean;
  /** The expected squared misfit of the true voids, over noise². */
  freedom: number;
  /** How many independent errors a misfit is taken to hold, where no noise is believed. */
  independentErrors: number;
  /** The least misfit that the error bars then reckon with, as a share of `size`. */
  leastError: number;
  /** In the body's sizes. */
  lengthUnit: number;
}

/** An exact row counts this many times a noisy one: on a disk, and elsewhere, where the sources meet it less closely. */
const [DISK_WEIGHT, EXACT_WEIGHT] = [300, 30];
const WALL_WEIGHT = 10;
const [STAGES, CLEAN_STAGES] = [11, 14];
/** Noise below this share of the readings leaves them clean, and below the second exact. */
const [CLEAN, EXACT] = [2e-3, 1e-6];
const [OUTER_SOURCES, MOST_OUTER_SOURCES] = [40, 200];

const sizeOfPresent = (values: Float64Array): number => rootMeanSquare(presentOf(values));

/** For each row, the share of its noise that the outer sources alone would take up. */
function leveragesOf(
  { probes, feet, outerScales }: Pick<Experiment, 'probes' | 'feet' | 'outerScales'>,
  weights: Float64Array,
): Float64Array {
  const depth = nearScale({ outerScales }) - 1;
  const seeds = feet.map(({ x, y, nx, ny }) => ({
    position: [x + depth * nx, y + depth * ny, 0] as typeof ORIGIN,
    normal: ORIGIN,
  }));
  const blocks = [
    blockOf({ basis: UNIT_LAPLACE, seeds }),
    blockOf({ basis: CONSTANT, seeds: seeds.slice(0, 1) }),
  ];
  return withScope((scope) => {
    const matrix = scaleRows(blockMatrix(scope, blocks, probes, false), scope.copyOf(weights));
    return rowEnergies(scope, CorePivotedQr.factor(scope, matrix, 1e-10).qr.thinQ(scope)).copy();
  });
}

/** `lengthUnit`, in the body's sizes, is set for the paper's functional, which has no weights but those of that unit. */
export function experimentOf(
  readings: VoidReadings,
  smooth: readonly Smoothing[],
  lengthUnit?: number,
): WeighedExperiment {
  const { channels, patterns, knownData, walls } = readings;
  const signals = channels.map(({ name, readings: all }) =>
    all.map((own) => sizeOfPresent(name === 'value' ? variationOf(own) : own)),
  );
  const levels = channels.map(({ noise }, channel) =>
    noise.map((given, pattern) => {
      const estimate = smooth[channel].noise[pattern];
      return given.map(
        (level) =>
          level ||
          (Number.isNaN(estimate) && Number.isNaN(level) && channel === channels.length - 1
            ? 0.01 * signals[channel][pattern]
            : estimate || 0),
      );
    }),
  );
  const total = (perPattern: number[]): number => sizeOfPresent(Float64Array.from(perPattern));
  const [noises, signal] = [
    levels.map((own) => total(own.map(sizeOfPresent))),
    Math.max(...signals.map(total)),
  ];
  if (!(signal > 1e-12 * sizeOfPresent(readings.dataOf(0))))
    throw invalidInput(
      'the potential is constant and no flux flows, so no void would show; drive the body with a potential that varies',
    );
  const isExact =
    Math.max(...noises) < EXACT * signal ||
    channels.every(({ noise }) => noise.every((own) => own.every((level) => level === 0)));
  const noisy = isExact ? channels.length - 1 : noises.lastIndexOf(Math.max(...noises));
  const probes = new Probes(readings.probes.map((probe) => unitProbe(walls.region, probe)));
  const channelOf = [
    ...channels.flatMap(({ sensors }, channel) => sensors.map(() => channel)),
    ...knownData.map(() => -1),
  ];

  const most = walls.region.isConcentric ? DISK_WEIGHT : EXACT_WEIGHT;
  const groups: (Omit<PatternGroup, 'data'> & { rows: number[] })[] = [];
  let size = 0;
  for (let pattern = 0; pattern < patterns; pattern++) {
    const [data, own] = [
      readings.dataOf(pattern),
      Float64Array.from([...levels.flatMap((all) => [...all[pattern]]), ...knownData.map(() => 0)]),
    ];
    const reference = sizeOfPresent(levels[noisy][pattern]);
    const scale = isExact || lengthUnit || !(reference > 0) ? 1 : Math.min(noises[noisy] / reference, most);
    const weights = data.map((datum, row) => {
      if (Number.isNaN(datum)) return 0;
      if (lengthUnit) return isZero(probes.list[row].value) ? lengthUnit : 1;
      return isExact ? (channelOf[row] === noisy ? 1 : most) : Math.min(reference / own[row] || 1, most);
    });
    const group = groups.find((other) =>
      other.weights.every((weight, row) => Math.abs(weight - weights[row]) <= 0.3 * weight),
    ) ?? { weights, patterns: [], rows: [] };
    if (!groups.includes(group)) groups.push(group);
    group.patterns.push({ index: pattern, scale });
    group.rows.push(...data.map((datum, row) => scale * group.weights[row] * datum || 0));
    const strength =
      scale *
      Math.max(
        ...signals
          .map((all) => all[pattern])
          .filter((_, channel) => channel === noisy || signals[noisy][pattern] === 0),
      );
    size += strength * strength * channels[noisy].sensors.length;
  }

  const kinds = [true, false].map(
    (isSlope) =>
      probes.list.filter(({ value }, row) => isZero(value) === isSlope && groups[0].weights[row] > 0).length,
  );
  const bounding = Math.max(...kinds, knownData.length);
  const depth = Math.min(...smooth.map((own) => own.depth));
  const length = walls.region.outlines[0].length / walls.region.size;
  const wanted = lengthUnit
    ? bounding
    : Math.max(
        OUTER_SOURCES,
        Math.round((1.6 * length) / depth),
        walls.region.outlines[0].circle ? 0 : 1.5 * OUTER_SOURCES,
      );
  const count = Math.min(wanted, bounding, MOST_OUTER_SOURCES);
  const within = channels.flatMap(({ sensors }) =>
    sensors.filter(({ wall }) => !wall).map(({ position }) => position),
  );
  const outer = bodyOf(walls.region, count, lengthUnit ? Math.min(count, OUTER_SOURCES) : count, within);
  let freedom = 0;
  for (const { weights, patterns: own } of groups) {
    leveragesOf({ probes, ...outer }, weights).forEach((leverage, row) => {
      if (weights[row] > 0 && weights[row] < most && (!lengthUnit || channelOf[row] >= 0))
        freedom += own.length * (1 - leverage);
    });
  }
  const inUnit = lengthUnit && channels[noisy].name !== 'value' ? lengthUnit : 1;
  const [noise, isClean] = [isExact ? 0 : inUnit * noises[noisy], noises[noisy] < CLEAN * signal || isExact];
  return {
    probes,
    groups: groups.map(({ rows, ...group }) => ({
      ...group,
      data: { rows: group.patterns.length, columns: probes.count, data: Float64Array.from(rows) },
    })),
    wallWeights: lengthUnit ? { value: 1, slope: lengthUnit } : { value: WALL_WEIGHT, slope: WALL_WEIGHT },
    ...outer,
    types: VOID_TYPES,
    stages: isClean ? CLEAN_STAGES : STAGES,
    noise,
    isNoiseGiven: isExact || channels[noisy].noise.every((own) => own.every((level) => !Number.isNaN(level))),
    isClean,
    size: inUnit * Math.sqrt(size),
    freedom,
    // Of exact data the misfit is the model's own error, which does not average out.
    independentErrors: noise > 0 ? 0.85 * freedom : 1,
    leastError: 0,
    lengthUnit: lengthUnit ?? 1,
  };
}
