// ½Σ weight·|A∇u − h|² as a function of the tensor A, with its first and second derivatives.
//
// It works in units in which the body is 2 wide, and the tensor and the readings are about 1. One factorisation serves every
// pattern: forwards, linearised and adjoint.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { Drive, Loads } from '../../../discretization/fem/drive.js';
import { addStiffness } from '../../../discretization/fem/forms.js';
import { uniform } from '../../../discretization/fem/functions.js';
import { PointSet, rulePoints } from '../../../discretization/fem/point-set.js';
import { ruleFor } from '../../../discretization/fem/reference.js';
import { OpenSpace } from '../../../discretization/fem/space.js';
import { groundFirst, HeldSystem } from '../../../discretization/fem/system.js';
import { widthOf } from '../../../discretization/mesh/check.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { combine, copy, dot, multiplyEntries, scale, sum } from '../../../numerics/vector.js';
import { type Measured } from './measured.js';
import type { FluxPoints } from './sensors.js';

const fieldsFor = (scope: Scope, { length }: PointSet, count: number): CoreArray[] =>
  Array.from({ length: count }, () => scope.uninitialized(length));

export class TensorMisfit {
  /** The user's size of each unit. */
  readonly units: { length: number; flux: number; conductivity: number };
  /** The weighted sums of the squared readings, and of the squared noise if that is known. */
  readonly energy: number;
  readonly noiseEnergy: number | undefined;
  /** At the last tensor: xx, xy and yy at each vertex of each cell, the potentials, and A∇u at the sensors. */
  readonly tensor: CoreArray;
  readonly potentials: CoreMatrix;
  readonly fitted: CoreArray;
  private readonly open: OpenSpace;
  private readonly sensors: PointSet;
  private readonly rule: PointSet;
  private readonly matrix: CoreSparse;
  private readonly robin: CoreArray;
  private readonly loads: Loads;
  private readonly system: HeldSystem;
  /** At the sensors: h, the weights, ∇u, the weighted residual, and room. */
  private readonly at: Record<'readings' | 'weights' | 'slopes' | 'residual' | 'work' | 'other', CoreArray>;
  /** At the rule's points: its weights, and them times ∇u and times the adjoint's gradient. */
  private readonly within: Record<'weights' | 'slopes' | 'adjoint' | 'work' | 'other', CoreArray>;
  private readonly change: CoreMatrix;

  /** `guess` is the conductivity to take if the walls leave its scale open. */
  constructor(
    private readonly scope: Scope,
    drive: Drive,
    points: FluxPoints,
    measured: Measured,
    guess: number | undefined,
    maxMemory: number,
  ) {
    const { space } = drive;
    const { width } = points;
    const open = (this.open = new OpenSpace(scope, space));
    const rule = ruleFor(2, 2 * space.order - 1);
    [this.sensors, this.rule] = [
      new PointSet(scope, open, points, width),
      new PointSet(scope, open, rulePoints(rule, space.cells), width),
    ];
    const [readings, weights, slopes, residual, work, other, fitted] = fieldsFor(scope, this.sensors, 7);
    [this.at, this.fitted] = [
      {
        readings: readings.set(measured.values),
        weights: weights.set(measured.weights),
        slopes,
        residual,
        work,
        other,
      },
      fitted,
    ];
    const own = fieldsFor(scope, this.rule, 5);
    this.within = { weights: own[0], slopes: own[1], adjoint: own[2], work: own[3], other: own[4] };
    const [geometry, view] = [space.geometry(scope).view(), own[0].view()];
    let area = 0;
    for (let cell = 0, first = 0; cell < space.cells; area += geometry[5 * cell++])
      for (const weight of rule.weights) view.fill(weight * geometry[5 * cell], first, (first += 2 * width));

    this.matrix = drive.addRobin(open.zeros(scope), open);
    this.robin = scope.clone(this.matrix.values);
    this.loads = drive.loadsIn(scope, open, width);
    if (drive.isFloating) groundFirst(scope, this.loads);
    this.system = new HeldSystem(scope, this.matrix, maxMemory, this.loads.free);
    [this.potentials, this.change] = [0, 1].map(() => CoreMatrix.uninitialized(scope, space.size, width));
    this.tensor = scope.uninitialized(9 * space.cells);

    const length = widthOf(space.mesh) / 2;
    const total = (2 * drive.patterns * area) / length / length;
    scale(weights, total / sum(weights), weights);
    const flux = Math.sqrt((2 * this.weighed(readings, readings)) / total);
    if (!(flux > 0))
      throw invalidInput('flux is 0 everywhere, so it tells nothing of the conductivity; check the readings');
    this.units = { length, flux, conductivity: guess ?? this.bestConstant() };
    scale(readings, 1 / flux, readings);
    scale(this.robin, 1 / this.units.conductivity, this.robin);
    this.loads.loads.scale(1 / flux);
    this.loads.held.scale(this.units.conductivity / flux);
    this.energy = total / 2;
    this.noiseEnergy =
      measured.variance === undefined ? undefined : (total * measured.variance) / flux / flux;
  }

  /** Returns the weighted sum of the squared residuals. */
  moveTo(tensor: CoreArray): number {
    const { at, matrix } = this;
    copy(this.tensor, tensor);
    copy(matrix.values, this.robin);
    addStiffness(matrix, this.open, { values: this.tensor, sampling: 'vertices', stride: 9, components: 3 });
    this.solve();
    combine(at.work, 1, this.sensors.apply(this.fitted, this.tensor, at.slopes), -1, at.readings);
    multiplyEntries(at.residual, at.work, at.weights);
    return dot(at.residual, at.work);
  }

  /** At the last tensor. It must come before `curve`. */
  gradient(out: CoreArray): CoreArray {
    const { at, within, rule } = this;
    multiplyEntries(within.slopes, rule.gradients(within.slopes, this.potentials), within.weights);
    this.sensors.addOuter(out.fill(0), at.slopes, at.residual);
    this.sensors.addLoads(this.change.clear(), this.sensors.apply(at.work, this.tensor, at.residual));
    rule.addOuter(out, within.slopes, rule.gradients(within.work, this.respond()));
    multiplyEntries(within.adjoint, within.work, within.weights);
    return out;
  }

  /** Gauss and Newton's matrix times a change H of the tensor, or with `isExact` the whole second derivative. */
  curve(out: CoreArray, change: CoreArray, isExact: boolean): CoreArray {
    const { at, within, rule, sensors, tensor } = this;
    rule.addLoads(this.change.clear(), rule.apply(within.work, change, within.slopes));
    const w = this.respond();
    sensors.gradients(at.other, w);
    out.fill(0);
    if (isExact) {
      sensors.addOuter(out, at.other, at.residual);
      rule.addOuter(out, rule.gradients(within.other, w), within.adjoint);
    }
    sensors.apply(at.work, change, at.slopes, sensors.apply(at.work, tensor, at.other));
    multiplyEntries(at.work, at.work, at.weights);
    sensors.addOuter(out, at.slopes, at.work);
    sensors.apply(at.work, tensor, at.work);
    this.change.clear();
    if (isExact) {
      sensors.apply(at.work, change, at.residual, at.work);
      rule.addLoads(this.change, rule.apply(within.other, change, within.adjoint));
    }
    sensors.addLoads(this.change, at.work);
    rule.addOuter(out, within.slopes, rule.gradients(within.work, this.respond()));
    return out;
  }

  /** The part of that matrix which ignores the change of the potentials: a 9 × 9 block for each cell. */
  localCurvature(out: CoreArray): CoreArray {
    return this.sensors.grams(out, this.at.slopes, this.at.weights);
  }

  /** Minus the solution for the loads in `change`, in their place. */
  private respond(): CoreMatrix {
    return this.system.solveInPlace(this.change).scale(-1);
  }

  private solve(): void {
    withScope((scope) =>
      this.potentials.set(this.system.factor(this.matrix).solve(scope, this.matrix, this.loads)),
    );
    this.sensors.gradients(this.at.slopes, this.potentials);
  }

  private weighed(first: CoreArray, second: CoreArray): number {
    multiplyEntries(this.at.work, first, this.at.weights);
    return dot(this.at.work, second);
  }

  /** In the user's units. The flux is A times the part of ∇u that the given values drive, plus a part that A does not change. */
  private bestConstant(): number {
    const { at, matrix, scope, loads } = this;
    addStiffness(matrix, this.open, uniform(scope));
    this.solve();
    const isFed = entriesOf(scope, loads.loads).view().some(Boolean) || this.robin.view().some(Boolean);
    copy(at.residual, at.readings);
    if (isFed) {
      copy(at.other, at.slopes);
      this.sensors.gradients(at.slopes, this.system.solveInPlace(this.change.set(loads.loads)));
      combine(at.residual, 1, at.readings, -1, at.slopes);
      combine(at.slopes, 1, at.other, -1, at.slopes);
    }
    const [driven, agreement] = [this.weighed(at.slopes, at.slopes), this.weighed(at.slopes, at.residual)];
    const [free, held] = [loads.free.view(), entriesOf(scope, loads.held).view()];
    const [first, { columns }] = [free.indexOf(0), loads.held];
    if (
      !held.some(
        (value, index) =>
          free[Math.floor(index / columns)] === 0 && value !== held[first * columns + (index % columns)],
      )
    )
      throw invalidInput(
        'no two walls have different values, so the flux hardly tells the scale of the conductivity; give start or prior',
      );
    if (agreement <= 0)
      throw invalidInput(
        'flux runs against the gradient of the potential; expected conductivity·∇u, so negate a current density',
      );
    return agreement / driven;
  }
}
