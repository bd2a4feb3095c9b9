import { checkFields, checkNumber, isRecord } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput, rounded } from '../../common/errors.js';
import { fourierForm, nodalForm, type StarForm } from '../../discretization/voids/star.js';
import { electrodeVoidTask } from './voids/electrodes.js';
import { experimentOf, type WeighedExperiment } from './voids/experiment.js';
import { QUANTITIES, VoidReadings } from './voids/readings.js';
import { misfitDoubts } from './voids/report.js';
import { searchTask } from './voids/run.js';
import { VoidSearch } from './voids/search.js';
import { type Guess, readGuesses, readVoidSettings, type VoidSettings } from './voids/settings.js';
import { smoothingOf } from './voids/smoothing.js';
import type {
  ElectrodeVoidOptions,
  ElectrodeVoidProblem,
  ElectrodeVoidResult,
  VoidOptions,
  VoidProblem,
  VoidResult,
} from './voids/types.js';

const [DEGREE, CLEAN_DEGREE, NODES] = [8, 12, 48];
/** The readings must leave this many degrees of freedom: a circle's three, and one to check it. */
const LEAST_FREEDOM = 4;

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

const hasElectrodes = (problem: unknown): problem is ElectrodeVoidProblem =>
  isRecord(problem) && (problem.electrodes ?? problem.voltages) !== undefined;

function* boundaryVoidTask(problem: VoidProblem, options: VoidOptions): Task<VoidResult> {
  checkFields('problem', problem, ['domain', ...QUANTITIES, 'parts', 'voids']);
  const given = readVoidSettings(options);
  const readings = new VoidReadings(problem);
  const { region } = readings.walls;
  const guesses = readGuesses(problem.voids, region);
  const smooth = smoothingOf(readings, given.maxMemory);
  const weighed = experimentOf(readings, smooth);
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
          smooth,
          checkNumber(
            'options.lengthUnit',
            settings.lengthUnit ?? region.size,
            1e-6 * region.size,
            1e6 * region.size,
          ) / region.size,
        )
      : weighed;

  return (yield* searchTask(
    new VoidSearch(weighed, experiment, settings, (count) => formOf(settings, experiment, count)),
    guesses,
    {
      region,
      probes: readings.probes,
      channels: readings.channels,
      warnings: readings.warnings,
      misfitDoubts: (search) => misfitDoubts(search.path ? experiment : weighed, search),
    },
  )) as VoidResult;
}

export function* voidsTask(
  problem: VoidProblem | ElectrodeVoidProblem,
  options: VoidOptions | ElectrodeVoidOptions = {},
): Task<VoidResult | ElectrodeVoidResult> {
  return hasElectrodes(problem)
    ? yield* electrodeVoidTask(problem, options as ElectrodeVoidOptions)
    : yield* boundaryVoidTask(problem, options as VoidOptions);
}

/** The cavities and conducting inclusions in a body, from the potential and the flux on its boundary. */
export function findVoids(problem: VoidProblem, options?: VoidOptions): VoidResult;
/** The same in a disk, from the voltages of electrodes with the voids and without them. */
export function findVoids(problem: ElectrodeVoidProblem, options?: ElectrodeVoidOptions): ElectrodeVoidResult;
export function findVoids(
  problem: VoidProblem | ElectrodeVoidProblem,
  options: VoidOptions | ElectrodeVoidOptions = {},
): VoidResult | ElectrodeVoidResult {
  return finish(voidsTask(problem, options));
}
