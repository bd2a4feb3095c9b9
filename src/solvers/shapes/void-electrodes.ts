// Voids in a disk from the voltages of electrodes, which are first turned into pairs of potential and flux on its wall.
import { withScope } from '../../../bindings/scope.js';
import { checkChoice, checkFields } from '../../common/checks.js';
import type { Task } from '../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { readRegion } from '../../discretization/geometry/read-region.js';
import type { Region, Vector } from '../../discretization/geometry/region.js';
import { type Probe, Probes, slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import { matrixOf } from '../../discretization/sensors/channels.js';
import type { Stage } from '../../discretization/voids/descent.js';
import { bodyOf, fromUnit, unitProbe } from '../../discretization/voids/experiment.js';
import { evenAngles, fourierForm } from '../../discretization/voids/star.js';
import { cos, sin } from '../../numerics/elementary.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { downloaded, entriesOf, uploaded } from '../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../numerics/regularize/scaling.js';
import { combine, norm } from '../../numerics/vector.js';
import type { WeighedExperiment } from './void-experiment.js';
import type { VoidSteps } from './void-path.js';
import { searchTask } from './void-run.js';
import { type Found, type Search, VoidSearch } from './void-search.js';
import { readGuesses, readVoidSettings } from './void-settings.js';
import { modesOver, orderOf, readTank, type Tank } from './void-tank.js';
import type { ElectrodeVoidOptions, ElectrodeVoidProblem, ElectrodeVoidResult } from './void-types.js';

const [ORDERS, SAMPLES] = [4, 64];
const [FLUX_WEIGHT, WALL_WEIGHT] = [30, 10];
const [OUTER_SOURCES, OUTER_SCALE] = [40, 1.6];
const [DEGREE, STAGES] = [6, 9];
/** A smaller change of the potential, relative to it, shows no void. */
const LEAST_CHANGE = 0.01;
/** A further void must lower the relative misfit by this share of it, within these limits. */
const [WORTH_A_VOID, LEAST_FALL, MOST_FALL] = [0.2, 0.05, 0.1];
/** The misfit is the model's error, smooth and alike in all patterns, and counts as this many independent ones. */
const INDEPENDENT_ERRORS = 8;
const LARGE_MISFIT = 0.5;

interface Pairs {
  /** A row for each pattern, on a unit disk. */
  value: Matrix;
  flux: Matrix;
  /** The norm of what the voids change in the potential, and its share of the potential's. */
  change: number;
  share: number;
}

/** The noise is unknown and the model's error is larger, so the count rests on how far each void lowers the misfit. */
class TankSearch extends VoidSearch {
  protected override *count(empty: Stage, counts: Search['counts']): VoidSteps<Found> {
    const { size } = this.circles;
    let [stage, isCapped] = [empty, false];
    while (!this.interruption && stage.misfit > LEAST_FALL * size) {
      const next = yield* this.withAnother(stage);
      if (!next) break;
      const [before, after] = [stage.misfit / size, next.misfit / size];
      counts.push({ count: next.stars.length, residual: after });
      if (before - after < Math.min(Math.max(WORTH_A_VOID * before, LEAST_FALL), MOST_FALL)) break;
      isCapped = next.stars.length > this.settings.maxVoids;
      if (isCapped) break;
      stage = next;
    }
    return { path: stage === empty ? undefined : yield* this.follow(stage), isCapped };
  }
}

/** The flux of a pattern is one mode, and its potential that mode over k, plus the change. */
function pairsOf({ mapChange, electrodes }: Tank): Pairs {
  const patterns = 2 * Math.min(ORDERS, (electrodes - 1) >> 1);
  return withScope((scope) => {
    const points = evenAngles(SAMPLES).map((angle) => ({ angle, width: 0 }));
    const modes = modesOver(scope, points, mapChange.columns / 2).clone(scope, 'transpose');
    const flux = modes.block(0, 0, patterns, SAMPLES);
    const change = entriesOf(
      scope,
      product(scope, uploaded(scope, mapChange).block(0, 0, patterns, modes.rows), modes),
    );
    const gains = scope.copyOf(Array.from({ length: patterns }, (_, mode) => 1 / orderOf(mode)));
    const value = entriesOf(scope, scaleRows(flux.clone(scope), gains));
    combine(value, 1, value, 1, change);
    return {
      value: downloaded(scope, CoreMatrix.over(value, patterns, SAMPLES)),
      flux: downloaded(scope, flux),
      change: Math.max(norm(change), 0.1 * LEAST_CHANGE * norm(value)),
      share: norm(change) / norm(value),
    };
  });
}

function experimentOf(region: Region, probes: Probe[], { value, flux, change }: Pairs): WeighedExperiment {
  const weights = new Float64Array(2 * SAMPLES).fill(1).fill(FLUX_WEIGHT, SAMPLES);
  const data = new Float64Array(2 * value.data.length).map((_, index) => {
    const [pattern, row] = [Math.floor(index / weights.length), index % weights.length];
    return weights[row] * (row < SAMPLES ? value : flux).data[pattern * SAMPLES + (row % SAMPLES)];
  });
  const patterns = Array.from({ length: value.rows }, (_, index) => ({ index, scale: 1 }));
  return {
    probes: new Probes(probes.map((probe) => unitProbe(region, probe))),
    groups: [{ weights, data: { rows: value.rows, columns: weights.length, data }, patterns }],
    size: change,
    wallWeights: { value: WALL_WEIGHT, slope: WALL_WEIGHT },
    ...bodyOf(region, OUTER_SOURCES, OUTER_SOURCES, []),
    outerScales: [OUTER_SCALE, OUTER_SCALE, OUTER_SCALE],
    types: ['cavity', 'floating'],
    stages: STAGES,
    noise: 0,
    isNoiseGiven: false,
    isClean: false,
    freedom: value.data.length,
    independentErrors: INDEPENDENT_ERRORS,
    lengthUnit: 1,
  };
}

function tankDoubts({ stage, isCapped }: Search, { change, share }: Pairs): Warning[] {
  const residual = stage.misfit / change;
  if (share < LEAST_CHANGE) {
    const message = `the potential changes by ${rounded(share)} of itself, and a void needs ${LEAST_CHANGE} to show`;
    return [{ code: 'NO_SIGNAL', message }];
  }
  const mend = isCapped
    ? 'raise options.maxVoids'
    : 'check the count and types, and that nothing else has changed since the baseline';
  const message = `the voids leave ${rounded(residual)} of the change unexplained; ${mend}`;
  return isCapped || residual > LARGE_MISFIT ? [{ code: 'LARGE_MISFIT', message }] : [];
}

export function* electrodeVoidTask(
  problem: ElectrodeVoidProblem,
  options: ElectrodeVoidOptions,
): Task<ElectrodeVoidResult> {
  checkFields('problem', problem, [
    'domain',
    'electrodes',
    'currents',
    'measurements',
    'voltages',
    'baseline',
    'voids',
  ]);
  const given = readVoidSettings(options, ['plateau']);
  checkChoice('with electrodes, options.method', given.method, ['fourier']);
  const settings = { ...given, regularization: given.regularization ?? 'plateau' };
  const region = readRegion('domain', problem.domain);
  if (!region.isConcentric || region.outlines.length > 1)
    throw invalidInput(
      'with electrodes, domain must be a circle without holes; imageFromElectrodes takes any shape',
    );
  const guesses = readGuesses(problem.voids, region, ['cavity', 'floating']);
  const tank = readTank(problem, region, settings.maxMemory);
  const pairs = pairsOf(tank);

  const normals = evenAngles(SAMPLES).map((angle): Vector => [cos(angle), sin(angle), 0]);
  const sensors = normals.map((normal): Vector => [...fromUnit(region, normal), 0]);
  const probes = [
    ...sensors.map((position) => valueProbe(position)),
    ...sensors.map((position, index) => slopeProbe(position, normals[index], region.size)),
  ];
  const experiment = experimentOf(region, probes, pairs);
  const degree = settings.degree ?? DEGREE;
  const form = fourierForm(degree, 8 * Math.max(degree, DEGREE), 4 * Math.max(degree, DEGREE) + 8);
  const result = yield* searchTask(
    new TankSearch(experiment, experiment, settings, () => form),
    guesses ?? (pairs.share < LEAST_CHANGE ? [] : undefined),
    {
      region,
      probes,
      channels: [
        { name: 'value', sensors },
        { name: 'normalDerivative', sensors },
      ],
      warnings: tank.warnings,
      misfitDoubts: (search) => tankDoubts(search, pairs),
    },
  );
  const slopes = { ...pairs.flux, data: pairs.flux.data.map((flux) => flux / region.size) };
  return {
    ...result,
    regularization: result.regularization as ElectrodeVoidResult['regularization'],
    background: tank.background,
    mapChange: tank.mapChange,
    pairs: {
      value: { points: matrixOf(sensors), readings: pairs.value },
      normalDerivative: { points: matrixOf(sensors), readings: slopes },
    },
  };
}
