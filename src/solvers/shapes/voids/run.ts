// Drives a search for voids, and writes its result in the user's units.
import { drive, mapSteps, type Task } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { Regularization, StopReason } from '../../../common/solver.js';
import { withHoles } from '../../../discretization/geometry/read-region.js';
import type { Region } from '../../../discretization/geometry/region.js';
import { probeTerms } from '../../../discretization/green/lone-terms.js';
import type { Probe } from '../../../discretization/green/probes.js';
import { fieldOf } from '../../../discretization/mfs/field.js';
import { curveOfStar, termsOfStage } from '../../../discretization/voids/fields.js';
import { gcvOf, penaltyOf, type VoidSteps } from './path.js';
import { recoveredVoids, shapeDoubts } from './report.js';
import type { Search, VoidSearch } from './search.js';
import type { Guess } from './settings.js';
import type { VoidResult } from './types.js';

const MAX_STEPS = 5000;

/** What the result needs to know of the readings. */
interface VoidSurvey {
  region: Region;
  /** The sensors of each channel come first. */
  probes: Probe[];
  channels: { name: keyof VoidResult['fitted']; sensors: readonly unknown[] }[];
  warnings: Warning[];
  misfitDoubts(search: Search): Warning[];
}

export function* searchTask(
  searcher: VoidSearch,
  guesses: Guess[] | undefined,
  readings: VoidSurvey,
): Task<Omit<VoidResult, 'regularization'> & { regularization: Regularization }> {
  const [{ settings }, { region }] = [searcher, readings];
  function* steps(): VoidSteps<Search & { stopReason: StopReason }> {
    const search = yield* searcher.run(guesses);
    const isAtNoise = settings.regularization === 'discrepancy' && search.path?.isExplained;
    return { ...search, stopReason: search.interruption ?? (isAtNoise ? 'discrepancy' : 'tolerance') };
  }
  const search = yield* drive(
    mapSteps(steps(), ({ entry, estimate }) => ({
      entry,
      estimate: () => estimate().map((star) => ({ type: star.type, curve: curveOfStar(region, star) })),
    })),
    { ...settings, maxIterations: settings.maxIterations ?? MAX_STEPS },
  );

  const { circles: weighed, shapes: experiment } = searcher;
  const { path, stage, counts, converged, stopReason, iterations, history } = search;
  const voids = path ? recoveredVoids(region, path) : [];
  const used = path ? experiment : weighed;
  const terms = termsOfStage(region, used, stage);
  const shape = withHoles(
    region,
    voids.map(({ curve }) => curve),
  );
  const fields = terms.map((own) => fieldOf('laplace', { shape, isExterior: false }, own));
  const predicted = terms.map((own) => probeTerms(own, readings.probes).re);
  let first = 0;
  const fitted = readings.channels.map(({ name, sensors: { length } }) => {
    const own = predicted.flatMap((all) => [...all.subarray(first, first + length)]);
    first += length;
    return [name, Float64Array.from(own, (reading) => (name === 'value' ? reading : reading / region.size))];
  });
  const weightOf = ({ penalties }: typeof stage): number =>
    settings.penalty === 'strengths' ? penalties.strengths : Math.max(0, ...penalties.shapes);
  const warnings = [
    ...readings.warnings,
    ...(converged ? [...readings.misfitDoubts(search), ...shapeDoubts(region, stage, voids, terms[0])] : []),
  ];
  if (stopReason === 'max-iterations' && settings.penalty !== 'none')
    warnings.push({
      code: 'NOT_CONVERGED',
      message: 'the search ended before the last weight; raise options.maxIterations',
    });
  return {
    voids,
    fields,
    field: fields[0],
    regularization: {
      value: weightOf(stage),
      rule: typeof settings.regularization === 'string' ? settings.regularization : 'given',
    },
    path: (path?.spreads ?? []).map((spread) => ({
      regularization: weightOf(spread.stage),
      residual: spread.stage.misfit / experiment.size,
      penalty: penaltyOf(spread, settings),
      gcv: gcvOf(spread, experiment.freedom),
    })),
    counts,
    outerScale: stage.outerScale,
    fitted: Object.fromEntries(fitted),
    residual: stage.misfit / used.size,
    converged,
    stopReason,
    iterations,
    history,
    warnings,
  };
}
