// Estimates the noise of the readings from what a smooth function of the boundary leaves of them.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { Probes, valueProbe } from '../../../discretization/green/probes.js';
import { blockOf, type Design, plainDesign } from '../../../discretization/inversion/design.js';
import { Inversion } from '../../../discretization/inversion/evidence.js';
import { sourcesRound } from '../../../discretization/mfs/source-curves.js';
import type { PatternChannel, VoidReadings } from './readings.js';

const SMOOTHING_DEPTHS = [1, 0.5, 0.25, 0.12];

const FEWEST_TO_SMOOTH = 12;

export const presentOf = (values: Float64Array): Float64Array =>
  values.filter((value) => !Number.isNaN(value));

export function variationOf(values: Float64Array): Float64Array {
  const present = presentOf(values);
  const mean = present.reduce((sum, value) => sum + value / present.length, 0);
  return values.map((value) => value - mean);
}

/** What a smooth function of the boundary leaves of each pattern of a channel, and the depth of the sources that it needs. */
export interface Smoothing {
  noise: number[];
  depth: number;
}

function smoothed(
  scope: Scope,
  { walls: { region } }: VoidReadings,
  { sensors, readings }: PatternChannel,
  maxMemory: number,
): Smoothing {
  const own = [...sensors.keys()].filter((index) => sensors[index].wall?.loop === 0);
  if (own.length < FEWEST_TO_SMOOTH) return { noise: readings.map(() => NaN), depth: 1 };
  const probes = new Probes(own.map((index) => valueProbe(sensors[index].position)));
  const designAt = ([rung]: readonly number[]): Design => {
    const seeds = sourcesRound(region, SMOOTHING_DEPTHS[rung] * region.size, 0);
    const blocks = [blockOf({ basis: { kind: 'laplace-2d', parameter: region.size / 4 }, seeds })];
    return plainDesign(blocks, probes);
  };
  const inversion = new Inversion({ sizes: [SMOOTHING_DEPTHS.length], designAt }, maxMemory, scope);
  const fits = readings.map((all) => {
    const values = variationOf(Float64Array.from(own, (index) => all[index]));
    const missing = Uint8Array.from(values, (value) => Number(Number.isNaN(value)));
    if (missing.filter((isMissing) => !isMissing).length < FEWEST_TO_SMOOTH) return undefined;
    return inversion.infer(
      {
        re: values.map((value) => value || 0),
        missing,
        noise: values.map(() => 0),
        channels: own.map(() => 0),
      },
      'marginal-likelihood',
      1,
    );
  });
  return {
    noise: fits.map((fit) => fit?.best.noise ?? NaN),
    depth: SMOOTHING_DEPTHS[Math.max(...fits.map((fit) => fit?.rungs[0] ?? 0))],
  };
}

export const smoothingOf = (readings: VoidReadings, maxMemory: number): Smoothing[] =>
  readings.channels.map((channel) => withScope((scope) => smoothed(scope, readings, channel, maxMemory)));
