// From a conductivity problem to a descent that is ready to run.
import type { Scope } from '../../../../bindings/scope.js';
import { checkChoice, checkPositive, optional } from '../../../common/checks.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { Drive, readMeshed } from '../../../discretization/fem/drive.js';
import { readTensor } from '../../../discretization/fem/functions.js';
import { readOrder, Space } from '../../../discretization/fem/space.js';
import { requireTriangles } from '../../../discretization/mesh/refine.js';
import { TensorDescent } from './descent.js';
import { type Measured, measuredOf } from './measured.js';
import { TensorMisfit } from './misfit.js';
import { TensorPenalty } from './penalty.js';
import { FluxPoints } from './sensors.js';
import type {
  ConductivityBody,
  ConductivityModel,
  ConductivityOptions,
  ConductivityPenalty,
  ConductivityProblem,
  ConductivityResolution,
} from './types.js';
import { tensorAtVertices, TensorUnknowns } from './unknowns.js';

const USUAL_RANGE = 100;
/** The bounds are drawn in by this share, so that rounding leaves the eigenvalues within them. */
const MARGIN = 1e-11;
/** With fewer patterns a full tensor is poorly determined. */
const ENOUGH_PATTERNS = 4;

/** A domain gets about `cells` triangles, unless their size is given. */
export function driveOf(
  problem: ConductivityBody,
  { order = 3, size }: ConductivityResolution,
  cells: number,
  maxMemory: number,
): Drive {
  const mesh = requireTriangles('mesh', readMeshed(problem, { size, maxMemory }, cells));
  return new Drive(new Space(mesh, readOrder(order, mesh)), { ...problem });
}

const meanTrace = (tensor: Float64Array): number =>
  (1.5 * tensor.reduce((sum, value, index) => sum + (index % 3 === 1 ? 0 : value), 0)) / tensor.length;

export class ConductivitySetUp {
  readonly warnings: Warning[] = [];
  readonly sensors: FluxPoints;
  readonly penalty: ConductivityPenalty;
  readonly measured: Measured;
  private readonly model: ConductivityModel;
  private readonly isExact: boolean;
  /** At the vertices. */
  private readonly start?: Float64Array;
  private readonly prior?: Float64Array;
  private readonly bounds: (number | undefined)[];

  constructor(
    readonly drive: Drive,
    problem: ConductivityProblem,
    options: ConductivityOptions,
    private readonly maxMemory: number,
  ) {
    const { space, patterns } = drive;
    this.isExact =
      checkChoice('options.method', options.method ?? 'gauss-newton', ['gauss-newton', 'newton']) ===
      'newton';
    this.model = checkChoice('options.model', options.model ?? 'full', [
      'full',
      'diagonal',
      'isotropic',
      'scaled',
    ]);
    this.penalty = checkChoice('options.penalty', options.penalty ?? 'gradient', [
      'gradient',
      'total-variation',
      'l2',
    ]);
    [this.start, this.prior] = (['start', 'prior'] as const).map((name) =>
      optional(problem[name], (given) => tensorAtVertices(space, name, readTensor(space.mesh, name, given))),
    );
    const [lower, upper] = (this.bounds = (['lower', 'upper'] as const).map((name) =>
      name === 'upper' && problem[name] === Infinity
        ? Infinity
        : name === 'lower' && problem[name] === 0
          ? undefined
          : optional(problem[name], (given) => checkPositive(name, given)),
    ));
    if (lower && upper && upper <= lower)
      throw invalidInput(`upper is ${upper}; expected a number above lower, ${lower}`);
    if (this.model === 'scaled' && !this.prior)
      throw invalidInput("options.model is 'scaled', but there is no prior to scale; give one");
    if (this.model === 'full' && patterns === 1)
      throw invalidInput(
        "one pattern cannot determine a full tensor; drive the body in four or more, or set options.model to 'isotropic'",
      );
    if (this.model === 'full' && patterns < ENOUGH_PATTERNS)
      this.warnings.push({
        code: 'FEW_PATTERNS',
        message: `${patterns} patterns determine a full tensor poorly; use ${ENOUGH_PATTERNS} or more`,
      });

    this.sensors = new FluxPoints(space, 'flux', problem.flux, patterns, ['x', 'y']);
    const { order, width } = this.sensors;
    const bytes =
      space.bytes +
      8 * (order.length + 7 * space.cells) * (18 * width + 6 * space.element.local) +
      24_000 * space.cells;
    requireMemory(
      `${patterns} patterns at ${order.length} points on ${space.cells} triangles`,
      bytes,
      maxMemory,
      'raise maxMemory, or use fewer points or a coarser mesh',
    );
    this.measured = measuredOf(this.sensors, problem.flux, this.warnings);
  }

  descentIn(scope: Scope): TensorDescent {
    const { drive, maxMemory, penalty, model } = this;
    const { space } = drive;
    const known = this.start ?? this.prior;
    const misfit = new TensorMisfit(
      scope,
      drive,
      this.sensors,
      this.measured,
      known && meanTrace(known),
      maxMemory,
    );
    const unit = misfit.units.conductivity;
    const [start, prior] = [known, this.prior].map((tensor) => tensor?.map((value) => value / unit));
    const [lower, upper] = this.bounds.map(
      (bound, side) => bound && (bound / unit) * (side ? 1 - MARGIN : 1 + MARGIN),
    );
    const range: [number, number] = [
      lower ?? Math.min(1, upper ?? 1) / USUAL_RANGE,
      upper ?? Math.max(1, lower ?? 1) * USUAL_RANGE,
    ];
    const unknowns = new TensorUnknowns(scope, space, model, penalty === 'gradient', prior, range);
    const centre = prior ? scope.copyOf(unknowns.nearestTo(prior)) : scope.zeros(unknowns.length);
    const first = unknowns.nearestTo(
      start ?? new Float64Array(9 * space.cells).map((_, index) => Number(index % 3 !== 1)),
    );
    return new TensorDescent(
      scope,
      misfit,
      unknowns,
      new TensorPenalty(scope, space, unknowns, penalty, misfit.units.length, centre),
      first,
      this.isExact,
      maxMemory,
    );
  }
}
