// Voids in a disk from the voltages of electrodes, which are first turned into pairs of potential and flux on its wall.
import { rootMeanSquare } from '../../../common/arrays.js';
import { checkChoice, checkFields } from '../../../common/checks.js';
import type { Task } from '../../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import { pointMatrix } from '../../../discretization/geometry/points.js';
import { readRegion } from '../../../discretization/geometry/read-region.js';
import type { Stage } from '../../../discretization/voids/descent.js';
import { fourierForm } from '../../../discretization/voids/star.js';
import { clamp } from '../../../numerics/lists.js';
import type { MapChange } from './map.js';
import { type Pairs, TANK_TYPES, TankWall } from './pairs.js';
import type { Path, VoidSteps } from './path.js';
import { searchTask } from './run.js';
import { type Fitting, type Found, type Search, VoidSearch } from './search.js';
import { readGuesses, readVoidSettings, type VoidSettings } from './settings.js';
import { readTank } from './tank.js';
import type { ElectrodeVoidOptions, ElectrodeVoidProblem, ElectrodeVoidResult } from './types.js';

const DEGREE = 6;
/** A smaller change of the potential, relative to it, shows no void. */
const LEAST_CHANGE = 0.01;
/** A further void must lower the relative misfit by this share of it, within these limits. */
const [WORTH_A_VOID, LEAST_FALL, MOST_FALL] = [0.2, 0.05, 0.1];
/** The pairs are made anew until they move by less than this share of their change, and at most so often. */
const [SETTLED, MOST_ROUNDS] = [0.003, 8];
const LARGE_MISFIT = 0.5;

class TankSearch extends VoidSearch {
  pairs: Pairs;

  constructor(
    private readonly wall: TankWall,
    private readonly map: MapChange,
    settings: VoidSettings,
  ) {
    const [pairs, degree] = [wall.pairsOf(map.estimate()), settings.degree ?? DEGREE];
    const form = fourierForm(degree, 8 * Math.max(degree, DEGREE), 4 * Math.max(degree, DEGREE) + 8);
    super(pairs.experiment, pairs.experiment, settings, () => form);
    this.pairs = pairs;
  }

  /** The noise is unknown and the model's error is larger, so the count rests on how far each void lowers the misfit. */
  protected override *count(empty: Stage, counts: Search['counts']): VoidSteps<Found> {
    let [stage, isCapped] = [empty, false];
    while (!this.interruption && stage.misfit > LEAST_FALL * this.circles.size) {
      const next = yield* this.withAnother(stage);
      if (!next) break;
      const [before, after] = [stage, next].map(({ misfit }) => misfit / this.circles.size);
      counts.push({ count: next.stars.length, residual: after });
      if (before - after < clamp(WORTH_A_VOID * before, LEAST_FALL, MOST_FALL)) break;
      isCapped = next.stars.length > this.settings.maxVoids;
      if (isCapped) break;
      stage = yield* this.settle(next);
      counts[counts.length - 1].residual = stage.misfit / this.circles.size;
    }
    return { path: stage === empty ? undefined : yield* super.follow(stage), isCapped };
  }

  protected override *follow(start: Stage): Fitting<Path | undefined> {
    const stage = yield* this.fitCircles(start.stars, start.outerScale);
    return yield* super.follow(stage ? yield* this.settle(stage) : start);
  }

  /**
   * The electrodes see only part of the map's change. Taking the rest as 0 would shrink the voids and draw them to the
   * centre, so it is taken from the circles, which are then fitted again.
   */
  private *settle(stage: Stage): Fitting<Stage> {
    for (let round = 0; round < MOST_ROUNDS && !this.interruption; round++) {
      const before = this.pairs.value.data;
      const { mapChange, beyond } = this.wall.responseOf(stage);
      this.pairs = this.wall.pairsOf(this.map.estimate(mapChange), beyond);
      this.circles = this.shapes = this.pairs.experiment;
      stage = (yield* this.fitCircles(stage.stars, stage.outerScale)) ?? stage;
      const moves = this.pairs.value.data.map((value, index) => value - before[index]);
      if (rootMeanSquare(moves) * Math.sqrt(moves.length) < SETTLED * this.circles.size) break;
    }
    return stage;
  }
}

function tankDoubts({ stage, isCapped }: Search, { experiment, share }: Pairs): Warning[] {
  const residual = stage.misfit / experiment.size;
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
  if ('mesh' in problem && problem.mesh !== undefined)
    throw invalidInput('findVoids takes no mesh; give a circle as domain, or use imageFromElectrodes');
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
  const guesses = readGuesses(problem.voids, region, TANK_TYPES);
  const tank = readTank(problem, region, settings.maxMemory);
  const wall = new TankWall(region, tank.electrodes);
  const [searcher, { probes, sensors }] = [new TankSearch(wall, tank.map, settings), wall];
  const result = yield* searchTask(
    searcher,
    guesses ?? (searcher.pairs.share < LEAST_CHANGE ? [] : undefined),
    {
      region,
      probes,
      channels: [
        { name: 'value', sensors },
        { name: 'normalDerivative', sensors },
      ],
      warnings: tank.warnings,
      misfitDoubts: (search) => tankDoubts(search, searcher.pairs),
    },
  );
  const { mapChange, value, flux } = searcher.pairs;
  const slopes = { ...flux, data: flux.data.map((own) => own / region.size) };
  return {
    ...result,
    regularization: result.regularization as ElectrodeVoidResult['regularization'],
    background: tank.background,
    mapChange,
    pairs: {
      value: { points: pointMatrix(sensors), readings: value },
      normalDerivative: { points: pointMatrix(sensors), readings: slopes },
    },
  };
}
