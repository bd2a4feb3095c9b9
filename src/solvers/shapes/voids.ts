import { checkFields, checkNumber } from '../../common/checks.js';
import { drive, finish, mapSteps, type Task } from '../../common/driver.js';
import { invalidInput, rounded } from '../../common/errors.js';
import type { StopReason } from '../../common/solver.js';
import { withHoles } from '../../discretization/geometry/read-region.js';
import { fieldOf } from '../../discretization/mfs/field.js';
import { readTerms } from '../../discretization/mfs/posterior.js';
import { curveOfStar, termsOfStage } from '../../discretization/voids/fields.js';
import { fourierForm, nodalForm, type StarForm } from '../../discretization/voids/star.js';
import { experimentOf, type WeighedExperiment } from './void-experiment.js';
import { gcvOf, penaltyOf, type VoidSteps } from './void-path.js';
import { QUANTITIES, VoidReadings } from './void-readings.js';
import { recoveredVoids, voidDoubts } from './void-report.js';
import { type Search, VoidSearch } from './void-search.js';
import { type Guess, readGuesses, readVoidSettings, type VoidSettings } from './void-settings.js';
import type { VoidOptions, VoidProblem, VoidResult } from './void-types.js';

const [DEGREE, CLEAN_DEGREE, NODES] = [8, 12, 48];
/** The readings must leave this many degrees of freedom: a circle's three, and one to check it. */
const LEAST_FREEDOM = 4;
const MAX_STEPS = 5000;

function formOf(
  { method, degree, nodes, penalty }: VoidSettings,
  { isClean, probes, lengthUnit }: WeighedExperiment,
  count: number,
): StarForm {
  if (method === 'radii')
    return nodalForm(
      nodes ?? Math.max(8, Math.min(NODES, Math.floor(probes.count / (count + 1)) - 3)),
      penalty === 'open-shape',
      lengthUnit,
    );
  const own = degree ?? (isClean ? CLEAN_DEGREE : DEGREE);
  const least = Math.max(own, DEGREE);
  return fourierForm(own, 8 * least, 4 * least + 8);
}

/** Only a grounded void takes up a net flux. */
function refuseNetFlux(
  readings: VoidReadings,
  { noise }: WeighedExperiment,
  guesses: Guess[] | undefined,
): void {
  if (!guesses || guesses.some(({ type = 'grounded' }) => type === 'grounded')) return;
  for (let pattern = 0; pattern < readings.patterns; pattern++) {
    const levels = readings.channels.at(-1)?.noise[pattern] ?? new Float64Array();
    const flux = readings.netFlux(
      pattern,
      levels.reduce((most, level) => Math.max(most, level || 0), noise),
    );
    if (flux && Math.abs(flux.net) > 6 * flux.deviation + 0.05 * flux.total)
      throw invalidInput(
        `normalDerivative${readings.patterns > 1 ? ` in pattern ${pattern}` : ''} has a net flux of ${rounded(flux.net / flux.total)} of its size, which only a grounded void could take up; check the types in voids, and the sensors' zero`,
      );
  }
}

export function* voidTask(problem: VoidProblem, options: VoidOptions): Task<VoidResult> {
  checkFields('problem', problem, ['domain', ...QUANTITIES, 'parts', 'voids']);
  const given = readVoidSettings(options);
  const readings = new VoidReadings(problem);
  const { region } = readings.walls;
  const guesses = readGuesses(problem.voids, region);
  const weighed = experimentOf(readings, undefined, given.maxMemory);
  if (weighed.freedom < LEAST_FREEDOM)
    throw invalidInput(
      'the readings fit a body without voids, whatever they are; give both value and normalDerivative at more sensors, or known walls in parts',
    );
  refuseNetFlux(readings, weighed, guesses);
  if (given.regularization === 'discrepancy' && !weighed.isNoiseGiven)
    throw invalidInput(
      "options.regularization is 'discrepancy', but the readings have no noise; give its standard deviation, or use another rule",
    );
  const settings = {
    ...given,
    regularization: given.regularization ?? (weighed.isNoiseGiven ? 'discrepancy' : 'gcv'),
  };
  const experiment =
    settings.method === 'radii'
      ? experimentOf(
          readings,
          checkNumber(
            'options.lengthUnit',
            settings.lengthUnit ?? region.size,
            1e-6 * region.size,
            1e6 * region.size,
          ) / region.size,
          given.maxMemory,
        )
      : weighed;

  function* steps(): VoidSteps<Search & { stopReason: StopReason }> {
    const search = yield* new VoidSearch(weighed, experiment, settings, (count) =>
      formOf(settings, experiment, count),
    ).run(guesses);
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

  const { path, stage, counts, converged, stopReason, iterations, history } = search;
  const voids = path ? recoveredVoids(region, path) : [];
  const terms = termsOfStage(region, path ? experiment : weighed, stage);
  const shape = withHoles(
    region,
    voids.map(({ curve }) => curve),
  );
  const fields = terms.map((own) => fieldOf('laplace', { shape, isExterior: false }, own));
  const predicted = terms.map((own) => readTerms(own, readings.probes).re);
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
    ...(converged ? voidDoubts(region, path ? experiment : weighed, search, voids, terms[0]) : []),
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
    converged,
    stopReason,
    iterations,
    history,
    warnings,
  };
}

/** The cavities and conducting inclusions in a body, from the potential and the flux on its boundary. */
export function findVoids(problem: VoidProblem, options: VoidOptions = {}): VoidResult {
  return finish(voidTask(problem, options));
}
