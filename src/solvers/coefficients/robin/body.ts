// A body with a Robin wall, and its forward problem at any level of refinement.
import type { Scope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import { Discretizer } from '../../../discretization/bem/discretizer.js';
import { Frame } from '../../../discretization/bem/frame.js';
import type { BoundaryGrid } from '../../../discretization/bem/grid.js';
import { type HiddenDefaults, Layout } from '../../../discretization/bem/layout.js';
import { Material } from '../../../discretization/bem/material.js';
import {
  isFloating,
  NodalConditions,
  nodalDataOf,
  type WallState,
} from '../../../discretization/bem/nodal-conditions.js';
import { type Interior, type Operators, operatorsOf } from '../../../discretization/bem/operators.js';
import { SensorRows } from '../../../discretization/bem/sensor-rows.js';
import { Survey, type SurveyRules } from '../../../discretization/bem/survey.js';
import { pointMatrix } from '../../../discretization/geometry/points.js';
import { CoreLu } from '../../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { byPattern } from '../../../numerics/linalg/core/transfer.js';
import type { GradedResolution, InteriorSolution } from './types.js';

export type Given = Record<string, unknown>;

export interface Level {
  grid: BoundaryGrid;
  interior: Interior;
}

/** The factored forward problem, and its solution. */
interface Forward {
  operators: Operators;
  conditions: NodalConditions;
  factors: CoreLu;
  sensors: SensorRows;
  state: WallState;
}

export const orderOf = ({ grid, interior }: Level): number =>
  grid.nodes.length + interior.centres.length + interior.probes.length;

export function interiorSolutionOf(
  scope: Scope,
  { grid, interior }: Level,
  { value }: WallState,
): InteriorSolution {
  const points = [...interior.centres, ...interior.probes];
  return {
    points: pointMatrix(points),
    value: byPattern(scope, value.block(grid.nodes.length, 0, points.length, value.columns)),
  };
}

export class RobinBody {
  readonly material: Material;
  readonly layout: Layout;
  readonly frame: Frame;
  readonly survey: Survey;
  readonly discretizer: Discretizer;
  private readonly hasInterior: boolean;

  /** `imposed` gives the hidden wall its coefficient. */
  constructor(
    given: Given,
    sensors: Given,
    rules: SurveyRules,
    options: GradedResolution,
    imposed: HiddenDefaults['imposed'],
  ) {
    this.material = new Material(given);
    this.layout = new Layout(given, { imposed, lists: [['source', this.material.sources.length]] });
    this.frame = new Frame(this.layout.walls.region, given.anisotropy);
    this.survey = new Survey(this.layout, sensors, rules);
    this.discretizer = new Discretizer(this.layout, options);
    this.hasInterior = !this.material.isPlain || options.interior !== undefined;
  }

  levelAt(level: number): Level {
    const centres = this.hasInterior ? this.discretizer.centresAt(level) : [];
    return { grid: this.discretizer.gridAt(level), interior: { centres, probes: this.survey.probes } };
  }

  /** What `solve` takes at its peak. */
  bytesFor(level: Level): number {
    const order = orderOf(level);
    return (
      8 * order * ((this.material.isPlain ? 3 : 6) * order + this.survey.count + 8 * this.layout.patterns)
    );
  }

  /** `adjust` may change the conditions at the nodes first. */
  solve(scope: Scope, level: Level, adjust?: (data: ReturnType<typeof nodalDataOf>) => void): Forward {
    const { frame, material, layout } = this;
    const [{ grid, interior }, order] = [level, orderOf(level)];
    const data = nodalDataOf(grid.nodes, order, layout.patterns);
    adjust?.(data);
    if (isFloating(data) && !material.isAbsorbing)
      throw new WellposedError(
        'SINGULAR',
        'the coefficient is 0 everywhere, so nothing fixes the level of the potential; raise it, or ground a part of the wall',
      );
    const operators = operatorsOf(scope, grid, interior, { frame, material, patterns: layout.patterns });
    const conditions = new NodalConditions(scope, data);
    const count = grid.nodes.length;
    const matrix = CoreMatrix.uninitialized(scope, order, order);
    conditions.writeBlock(matrix.block(0, 0, order, count), operators, 0, 0);
    matrix.block(0, count, order, order - count).set(operators.values.block(0, count, order, order - count));
    const factors = CoreLu.factor(scope, matrix);
    const unknowns = conditions.addRightSide(operators.load, operators);
    factors.solveInPlace(unknowns);
    if (scope.kernels.firstNonFinite(unknowns.pointer, order * layout.patterns) >= 0)
      throw new WellposedError(
        'SINGULAR',
        'the forward problem has no finite solution; check the sizes of the coefficients',
      );
    const sensors = new SensorRows(scope, this.survey, grid, count + interior.centres.length);
    return {
      operators,
      conditions,
      factors,
      sensors,
      state: conditions.stateOf(scope, unknowns, conditions.given),
    };
  }
}
