// What the Cauchy solvers share: survey the boundary once, then fit each set of readings and report.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { rootMeanSquare } from '../../common/arrays.js';
import { checkChoice, checkInteger, optional } from '../../common/checks.js';
import { drive, type Task } from '../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions, type SolverSettings } from '../../common/solver.js';
import { Probes } from '../../discretization/green/probes.js';
import type { Term } from '../../discretization/green/terms.js';
import { type Design, plainDesign, termsOfBlocks } from '../../discretization/inversion/design.js';
import { Inversion, readWish } from '../../discretization/inversion/evidence.js';
import type { Numbers } from '../../discretization/inversion/ridge.js';
import type { Choices } from '../../discretization/mfs/even-plan.js';
import { type Field, fieldOf } from '../../discretization/mfs/field.js';
import { placesSources, readDenseChoices, SOURCE_OPTIONS } from '../../discretization/mfs/source-options.js';
import type { WallPoint } from '../../discretization/sensors/walls.js';
import { columnOf, complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { sumOf } from '../../numerics/lists.js';
import type { RegularizationRule } from '../../numerics/regularize/types.js';
import { alternate } from './alternating.js';
import { ALTERNATING_OPTIONS, type AlternationFor, alternationReader } from './alternation.js';
import { type Corner, cornersOf } from './corners.js';
import { doubtsOf } from './doubts.js';
import { hiddenPoints } from './hidden.js';
import { type Layout, Layouts } from './ladder.js';
import { agreementOf, cornersFound, type Values, wallOf } from './report.js';
import { fitWithSideConditions, PAPER_MODES } from './side-conditions.js';
import type { Survey } from './survey.js';
import type {
  CauchyEntry,
  CauchyEquation,
  CauchyOptions,
  CauchyResult,
  LaplaceCauchyOptions,
} from './types.js';

export const SPACE_FIELDS = ['domain', 'parts', 'corners', 'conductivity', 'fluxDirection'];

/** An exact row counts this many times the noisiest. */
const MOST_WEIGHT = 100;
const MAX_SWEEPS = 1000;
const MOST_MODES = 64;

export type Result = CauchyResult<CauchyEquation, Values>;

export class CauchySolver {
  private readonly settings: SolverSettings<Field<CauchyEquation>, CauchyEntry>;
  private readonly method: string;
  private readonly wish: number | RegularizationRule;
  private readonly choices: Choices & { modes?: number };
  private readonly warnings: Warning[] = [];
  private readonly corners: Corner[];
  private readonly hidden: { wanted: WallPoint[]; unknown: WallPoint[] };
  private readonly searches = new Map<boolean, { layouts: Layouts; inversion: Inversion }>();
  private readonly alternationFor?: AlternationFor;

  constructor(
    readonly survey: Survey,
    problem: { corners?: unknown; hidden?: unknown },
    options: CauchyOptions<never, string>,
    methods: readonly string[],
    private readonly home?: Scope,
  ) {
    const isAlternating =
      methods.includes('alternating') && String(options?.method).startsWith('alternating');
    const names = [
      'method',
      'regularization',
      'modes',
      ...SOURCE_OPTIONS,
      ...(methods.includes('alternating') ? ALTERNATING_OPTIONS : []),
    ];
    this.settings = checkSolverOptions(options as CauchyOptions<CauchyEquation, string>, names);
    this.method = checkChoice('options.method', options.method ?? methods[0], methods);
    const unused = ALTERNATING_OPTIONS.find(
      (name) => !isAlternating && options[name as keyof typeof options] !== undefined,
    );
    if (unused)
      throw invalidInput(
        `options.${unused} belongs to the alternating methods; set options.method, or leave it out`,
      );
    const modes = optional(options.modes, (value) => checkInteger('options.modes', value, 0, MOST_MODES));
    this.choices = { ...readDenseChoices(options, survey.walls.region, this.settings.maxMemory), modes };
    // The likelihood takes the sources for a prior, which suits those that it chose; GCV asks less of the user's.
    const rule =
      this.method === 'side-conditions' ? 'l-curve' : placesSources(this.choices) ? 'gcv' : undefined;
    this.wish = readWish(
      options.regularization ?? rule,
      survey.channels.map(({ noise }) => noise),
    );
    const { physics, walls } = survey;
    const waves =
      physics.equation === 'helmholtz' ? (physics.wavenumber * walls.region.outlines[0].length) / Math.PI : 0;
    requireMemory(
      `a fit of ${rounded(waves)} half wavelengths`,
      128 * waves * waves,
      this.settings.maxMemory,
      'check the unit of the wavenumber, or raise options.maxMemory',
    );
    this.corners = cornersOf(survey, problem.corners, this.warnings);
    this.hidden = hiddenPoints(survey, problem.hidden);
    if (!isAlternating) return;
    const iterated =
      this.hidden.unknown.length > 0 && (options as LaplaceCauchyOptions).start !== undefined
        ? this.hidden.wanted
        : this.hidden.unknown;
    this.alternationFor = alternationReader(
      survey,
      this.searchFor(false).layouts,
      iterated,
      options as LaplaceCauchyOptions,
      this.settings.maxMemory,
    );
  }

  solve(readings: Parameters<Survey['tableOf']>[0]): Task<Result> {
    return this.task(this.survey.tableOf(readings));
  }

  /** Every method starts with the direct fit, which chooses the sources and gives the error bars. */
  private *task(table: ReturnType<Survey['tableOf']>): Task<Result> {
    const { survey, corners, hidden, method, settings } = this;
    const isComplex = table.im !== undefined;
    const { layouts, inversion } = this.searchFor(isComplex);
    const inference = inversion.infer(
      table,
      method === 'direct' ? this.wish : 'marginal-likelihood',
      MOST_WEIGHT,
    );
    const isPaper = method === 'side-conditions';
    const layout = isPaper
      ? layouts.make(inference.rungs, this.choices.modes ?? PAPER_MODES, true)
      : layouts.at(inference.rungs);
    const fit = isPaper
      ? fitWithSideConditions(survey, corners, layout, table, this.wish, settings.maxMemory)
      : inference.best;

    const equation =
      survey.physics.equation === 'laplace' ? 'laplace' : isComplex ? 'helmholtz' : 'real-helmholtz';
    const fieldFrom = (coefficients: (scope: Scope) => Numbers): Field<CauchyEquation> =>
      fieldOf(equation, survey.walls.region, raised(termsFrom(layout, withScope(coefficients)), table.level));
    const alternation = this.alternationFor?.(table, inference.rungs);
    const iterated =
      alternation &&
      (yield* drive(
        withScopeSteps((scope) =>
          alternate(scope, alternation, (real) => fieldFrom((inner) => ({ re: real(inner) }))),
        ),
        { ...settings, maxIterations: settings.maxIterations ?? MAX_SWEEPS },
      ));
    const coefficients = iterated
      ? { re: iterated.coefficients, im: iterated.coefficients.map(() => 0) }
      : withScope((scope) => complexEntriesOf(fit.coefficients(scope)));

    const posterior = inference.mixture.map(({ fit: own, weight }) => own.explanation(weight));
    for (const { terms } of posterior) raised(terms, table.level);
    const field = { ...fieldFrom(() => (isComplex ? coefficients : { re: coefficients.re })), posterior };
    const wall = wallOf(survey, hidden.wanted, field.terms, posterior, isComplex);
    const { squares, ...agreement } = agreementOf(survey, table, field.terms);
    const size =
      Math.max(rootMeanSquare(table.re), rootMeanSquare(table.im ?? []), 1e-12 * Math.abs(table.level)) || 1;
    const uncertainty = rootMeanSquare(wall.std.value) / size;
    const mixture = inference.mixture.map((own) => ({ ...own, layout: layouts.at(own.rungs) }));
    const warnings = [
      ...this.warnings,
      ...inference.warnings,
      ...doubtsOf(survey, {
        table,
        inference,
        squares,
        size,
        uncertainty,
        hasUnknownWall: hidden.unknown.length > 0,
      }),
    ];
    if (fit.warning && table.re.some((datum) => Math.abs(datum) > 1e-3 * size)) warnings.push(fit.warning);
    if (iterated?.stopReason === 'max-iterations')
      warnings.push({
        code: 'NOT_CONVERGED',
        message:
          "the iteration's error was still falling at its last step; raise options.maxIterations, or use the method 'direct'",
      });
    return {
      field,
      wall,
      corners: cornersFound(survey, corners, { layout, coefficients, isComplex }, [
        mixture,
        { fit, layout, weight: 1 },
      ]),
      uncertainty,
      regularization: {
        value: iterated ? iterated.entries[iterated.bestIteration - 1].regularization : Math.sqrt(fit.alpha),
        rule: typeof this.wish === 'number' ? 'given' : iterated ? 'gcv' : fit.rule,
      },
      ...(iterated && { floor: iterated.floor, bestIteration: iterated.bestIteration }),
      curve: fit.curve(),
      ...agreement,
      residual: Math.sqrt(sumOf(squares) / (squares.length - sumOf(table.missing))) / size,
      discretization: {
        sources: layout.sources,
        modes: layout.modes.flat().length,
        ...(layout.offset !== undefined && { offset: layout.offset }),
      },
      converged: iterated?.converged ?? true,
      stopReason: iterated?.stopReason ?? 'direct',
      iterations: iterated?.iterations ?? 0,
      history: iterated?.entries ?? [],
      warnings: structuredClone(warnings),
    };
  }

  private searchFor(isComplex: boolean): { layouts: Layouts; inversion: Inversion } {
    const known = this.searches.get(isComplex);
    if (known) return known;
    const layouts = new Layouts(this.survey, this.corners, this.hidden.unknown, this.choices, isComplex);
    const probes = new Probes(this.survey.rows.map(({ probe }) => probe));
    const designAt = (rungs: readonly number[]): Design => plainDesign(layouts.at(rungs).blocks, probes);
    const search = {
      layouts,
      inversion: new Inversion({ sizes: layouts.sizes, designAt }, this.settings.maxMemory, this.home),
    };
    this.searches.set(isComplex, search);
    return search;
  }
}

const termsFrom = ({ blocks }: Layout, { re, im }: Numbers): Term[] =>
  withScope((scope) => termsOfBlocks(blocks, columnOf(scope, re, im)));

/** Adds a level to terms of Laplace's equation, of which the first is the constant. */
function raised(terms: Term[], level: number): Term[] {
  terms[0].strengths[0][0] += level;
  return terms;
}
