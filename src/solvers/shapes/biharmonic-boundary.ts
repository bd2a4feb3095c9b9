// The hidden boundary of a biharmonic field: continue the field from its sensors, then find where the condition holds.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkChoice, checkFields, checkPositive } from '../../common/checks.js';
import { drive, finish, type Steps, type Task } from '../../common/driver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { checkSolverOptions, type SolverSettings, type StopReason } from '../../common/solver.js';
import { toPointList } from '../../discretization/geometry/points.js';
import { termsOfBlocks } from '../../discretization/inversion/design.js';
import { type Inference, Inversion, readWish } from '../../discretization/inversion/evidence.js';
import type { Table } from '../../discretization/inversion/noise.js';
import { fieldOf } from '../../discretization/mfs/field.js';
import { PLATE_QUANTITIES } from '../../discretization/mfs/plate-readings.js';
import type { Explanation } from '../../discretization/mfs/posterior.js';
import { readDenseChoices, SOURCE_OPTIONS } from '../../discretization/mfs/source-options.js';
import { columnOf, complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import type { RegularizationRule } from '../../numerics/regularize/types.js';
import { agreementOf, boundaryDoubts, type Located } from './biharmonic/report.js';
import type {
  BiharmonicBoundaryOptions,
  BiharmonicBoundaryProblem,
  BiharmonicBoundaryResult,
  BiharmonicBoundarySpace,
  BoundaryEntry,
  PlateReadings,
  PlateSensors,
} from './biharmonic/types.js';
import { fitJointly, fitToDiscrepancy } from './biharmonic/joint-tikhonov.js';
import { crossingsOf } from './biharmonic/level-crossings.js';
import { PlateSurvey } from './biharmonic/survey.js';
import { type Line, limitsOf, middlesOf, perLine, pointOn, readLines } from './biharmonic/search-lines.js';
import { fitSlopes, type SlopeCondition } from './biharmonic/slope-condition.js';

/** An exact row counts this many times the noisiest. */
const MOST_WEIGHT = 100;
const MAX_STEPS = 2000;
/** A line's normal derivative is met if it is missed by less than this share of the field's gradient. */
const SLOPE_MET = 0.2;

type Outcome = Located &
  Pick<BiharmonicBoundaryResult, 'regularization' | 'objective'> & {
    stopReason: StopReason;
    coefficients: Float64Array;
  };

function readHidden(given: unknown = { value: 0 }, lines: Line[]): Float64Array | SlopeCondition {
  const { value, normalDerivative, ends, start } = checkFields('hidden', given as Record<string, unknown>, [
    'value',
    'normalDerivative',
    'ends',
    'start',
  ]);
  if (value !== undefined && (normalDerivative ?? ends ?? start) === undefined)
    return perLine('hidden.value', value, lines);
  if (value !== undefined || normalDerivative === undefined)
    throw unexpected('hidden', given, '{ value } or { normalDerivative, ends }');
  const points = toPointList('hidden.ends', ends);
  if (points.length !== 2 || lines.length < 3)
    throw invalidInput(
      `a normal derivative needs two points in hidden.ends and three lines or more; there are ${points.length} and ${lines.length}`,
    );
  return {
    slopes: perLine('hidden.normalDerivative', normalDerivative, lines),
    ends: points,
    start: start === undefined ? middlesOf(lines) : perLine('hidden.start', start, lines),
  };
}

class BoundarySolver {
  readonly survey: PlateSurvey;
  private readonly settings: SolverSettings<Float64Array, BoundaryEntry>;
  private readonly lines: Line[];
  private readonly hidden: Float64Array | SlopeCondition;
  private readonly wish: number | RegularizationRule = 'marginal-likelihood';
  /** Without a weight it takes the discrepancy rule. */
  private readonly joint?: { weight?: number; reference: Float64Array };
  private readonly ladder: ReturnType<PlateSurvey['ladderFor']>;
  private readonly inversion: Inversion;

  constructor(
    problem: BiharmonicBoundarySpace & PlateSensors,
    options: BiharmonicBoundaryOptions,
    sensorFields: string[],
    home?: Scope,
  ) {
    checkFields('problem', problem, ['lines', 'hidden', 'outline', ...PLATE_QUANTITIES]);
    this.settings = checkSolverOptions(options, ['method', 'regularization', 'reference', ...SOURCE_OPTIONS]);
    this.lines = readLines(problem.lines);
    this.hidden = readHidden(problem.hidden, this.lines);
    this.survey = new PlateSurvey(problem, this.lines, sensorFields);
    const { method = 'two-stage', regularization, reference } = options;
    if (checkChoice('options.method', method, ['two-stage', 'joint']) === 'joint') {
      if ('slopes' in this.hidden)
        throw invalidInput(
          "options.method is 'joint', which takes a value on the hidden boundary; use 'two-stage' for a normal derivative",
        );
      if (typeof regularization !== 'number')
        checkChoice('options.regularization', regularization ?? 'discrepancy', ['discrepancy']);
      this.joint = {
        weight:
          typeof regularization === 'number'
            ? checkPositive('options.regularization', regularization)
            : undefined,
        reference:
          reference === undefined
            ? middlesOf(this.lines)
            : perLine('options.reference', reference, this.lines),
      };
    } else {
      if (reference !== undefined)
        throw invalidInput(
          "options.reference belongs to the method 'joint'; set options.method, or leave it out",
        );
      this.wish = readWish(
        regularization,
        this.survey.channels.map(({ noise }) => noise),
      );
    }
    this.ladder = this.survey.ladderFor(
      readDenseChoices(options, this.survey.region, this.settings.maxMemory),
    );
    this.inversion = new Inversion(this.ladder, this.settings.maxMemory, home);
  }

  *solve(readings: Parameters<PlateSurvey['tableOf']>[0]): Task<BiharmonicBoundaryResult> {
    const { survey, lines, settings } = this;
    const table = survey.tableOf(readings);
    const inference = this.inversion.infer(table, this.wish, MOST_WEIGHT);
    const posterior = inference.mixture.map(({ fit, weight }) => fit.explanation(weight));
    const { coefficients, ...outcome } = yield* drive(this.locate(table, inference, posterior), {
      ...settings,
      maxIterations: settings.maxIterations ?? MAX_STEPS,
    });
    const { design } = inference.best.factors;
    const terms = withScope((scope) => termsOfBlocks(design.blocks, columnOf(scope, coefficients)));
    const { positions, lower, upper } = outcome;
    const agreement = agreementOf(survey, table, design, coefficients);
    const offset = this.ladder.depthAt(inference.rungs);
    return {
      points: {
        rows: lines.length,
        columns: 2,
        data: Float64Array.from(lines.flatMap((line, index) => pointOn(line, positions[index]).slice(0, 2))),
      },
      std: positions.map((t, line) => Math.max(upper[line] - t, t - lower[line]) / 2),
      ...outcome,
      field: { ...fieldOf('biharmonic', survey.region, terms), posterior },
      ...agreement,
      discretization: { sources: design.blocks[0].seeds.length, ...(offset !== undefined && { offset }) },
      warnings: boundaryDoubts(survey, table, inference, lines, { ...outcome, ...agreement }),
    };
  }

  private *locate(
    table: Table,
    { best, rungs }: Inference,
    posterior: Explanation[],
  ): Steps<Float64Array, BoundaryEntry, Outcome> {
    const { lines, hidden, joint } = this;
    const { size } = this.survey.region;
    const coefficients = withScope((scope) => complexEntriesOf(best.coefficients(scope)).re);
    const [term] = withScope((scope) =>
      termsOfBlocks(best.factors.design.blocks, columnOf(scope, coefficients)),
    );
    const linear = { coefficients, regularization: { value: Math.sqrt(best.alpha), rule: best.rule } };
    if ('slopes' in hidden) {
      const { stopReason, positions, std, misfits } = yield* fitSlopes(term, posterior, lines, size, hidden);
      const [least, most] = limitsOf(lines);
      const [lower, upper] = [
        positions.map((t, line) => Math.max(least[line], t - 2 * std[line])),
        positions.map((t, line) => Math.min(most[line], t + 2 * std[line])),
      ];
      return {
        ...linear,
        stopReason,
        positions,
        lower,
        upper,
        found: Uint8Array.from(misfits, (misfit) => Number(Math.abs(misfit) < SLOPE_MET)),
      };
    }
    const crossings = crossingsOf(term, posterior, lines, hidden);
    const [lower, upper] = [0, 1].map((end) => Float64Array.from(crossings, ({ band }) => band[end]));
    const found = Uint8Array.from(crossings, ({ isFound }) => Number(isFound));
    if (!joint)
      return {
        ...linear,
        stopReason: 'direct',
        positions: Float64Array.from(crossings, ({ position }) => position),
        lower,
        upper,
        found,
      };

    const factors = this.inversion.factorsAt(
      rungs,
      Float64Array.from(table.missing, (isMissing) => 1 - isMissing),
      false,
    );
    const problem = { factors, table, lines, levels: hidden, reference: joint.reference, size };
    const levels = table.noise.map((level, row) =>
      table.missing[row] ? 0 : Number.isNaN(level) ? best.noise / best.factors.weights[row] : level,
    );
    const noiseNorm = Math.sqrt(levels.reduce((sum, level) => sum + level * level, 0));
    const fit = yield* joint.weight
      ? fitJointly(problem, joint.weight)
      : fitToDiscrepancy(problem, noiseNorm);
    return {
      stopReason: fit.stopReason,
      positions: fit.positions,
      lower: lower.map((t, line) => Math.min(t, fit.positions[line])),
      upper: upper.map((t, line) => Math.max(t, fit.positions[line])),
      found,
      coefficients: fit.coefficients,
      regularization: { value: fit.weight, rule: joint.weight ? 'given' : 'discrepancy' },
      objective: fit.objective,
    };
  }
}

export function biharmonicBoundaryTask(
  problem: BiharmonicBoundaryProblem,
  options: BiharmonicBoundaryOptions,
): Task<BiharmonicBoundaryResult> {
  return withScopeSteps((scope) =>
    new BoundarySolver(problem, options, ['readings'], scope).solve((name) => [
      `${name}.readings`,
      problem[name]?.readings,
    ]),
  );
}

/** The hidden edge of a plate, or wall of a slow flow, from ψ, Δψ and their normal derivatives on the part within reach. */
export function findBiharmonicBoundary(
  problem: BiharmonicBoundaryProblem,
  options: BiharmonicBoundaryOptions = {},
): BiharmonicBoundaryResult {
  return finish(biharmonicBoundaryTask(problem, options));
}

/** For many sets of readings from the same sensors. */
export function prepareBiharmonicBoundary(
  problem: BiharmonicBoundarySpace & PlateSensors,
  options: BiharmonicBoundaryOptions = {},
): { solve(readings: PlateReadings): BiharmonicBoundaryResult } {
  const solver = new BoundarySolver(problem, options, []);
  const names = solver.survey.channels.map(({ name }) => name);
  const solve = (readings: PlateReadings): BiharmonicBoundaryResult => {
    checkFields('readings', readings, names);
    return finish(solver.solve((name) => [`readings.${name}`, readings[name]]));
  };
  return Object.freeze({ solve });
}
