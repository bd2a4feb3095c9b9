// Laplace's equation in a body with a wall that moves, and the exact derivative of its readings.
//
// The block of the fixed nodes is factored once. Each shape costs the other blocks, and the LU of their Schur complement.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { CoreLu } from '../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { entriesOf } from '../../numerics/linalg/core/transfer.js';
import { sumOf } from '../../numerics/lists.js';
import { copy, distance, largestMagnitude } from '../../numerics/vector.js';
import { Fence } from '../geometry/fence.js';
import { between, distanceBetween } from '../geometry/points.js';
import { COINCIDENT } from '../geometry/read-curve.js';
import { CoreElements, ElementGrid, GAUSS_SHARES } from './elements.js';
import type { Frame } from './frame.js';
import type { GridNode } from './grid.js';
import { outwardOf } from './mesh.js';
import type { Motion, MovingMesh } from './moving-mesh.js';
import {
  isFloating,
  NodalConditions,
  type NodalData,
  nodalDataOf,
  type WallState,
} from './nodal-conditions.js';
import type { Operators } from './operators.js';
import { SensorRows, wallSolutionOf } from './sensor-rows.js';
import type { Survey } from './survey.js';
import type { WallSolution } from './types.js';

export interface UniformBody {
  frame: Frame;
  survey: Survey;
  conductivity: number;
}

/** The share of the flux that may be left over where none can leave. */
const IMBALANCE = 0.01;

function requireBalance({ nodes }: ElementGrid, { flux }: NodalData, patterns: number): void {
  for (let pattern = 0; pattern < patterns; pattern++) {
    const flows = nodes.map(({ weight }, node) => weight * flux[node * patterns + pattern]);
    const [net, gross] = [flows, flows.map(Math.abs)].map((all) => sumOf(all));
    if (Math.abs(net) > IMBALANCE * gross)
      throw invalidInput(
        `the flux${patterns > 1 ? ` of pattern ${pattern}` : ''} has nowhere to go; make it sum to 0, ground a part of the wall, or give one a coefficient`,
      );
  }
}

/** What a wall with its derivative takes at its peak. */
export function movingWallBytes(
  { nodes, fixedCount, motion, layout }: MovingMesh,
  { count }: Survey,
): number {
  const moving = nodes - 2 * fixedCount;
  return (
    8 *
    (nodes * (3 * nodes + 2 * moving + count + 8 * layout.patterns) +
      motion.unknowns * (6 * nodes + 8 * count * layout.patterns))
  );
}

export class MovingWall {
  /** Whether the potential is known only up to a constant. Its mean on the fixed walls is then 0. */
  readonly isFloating: boolean;
  /** At the last x, pattern by pattern. */
  readonly readings: CoreArray;
  private readonly nodes: readonly GridNode[];
  private readonly elements: CoreElements;
  private readonly rest: CoreArray;
  private readonly motion: CoreMatrix;
  private readonly fence: Fence;
  private readonly followers: number;
  private readonly layers: Pick<Operators, 'values' | 'fluxes'>;
  private readonly conditions: NodalConditions;
  private readonly sensors: SensorRows;
  /** The factors of the fixed block and of its complement, A_FF⁻¹·A_FM beside them, and A_MF. */
  private readonly matrix: CoreMatrix;
  private readonly fixed: CoreLu;
  private readonly complement: CoreLu;
  private readonly solution: CoreMatrix;
  /** From a flux to the slope of the potential in the frame. */
  private readonly slopeOfFlux: number;
  /** The count of fixed nodes. */
  private readonly split: number;
  private readonly x: CoreArray;
  private isValid = false;

  constructor(
    scope: Scope,
    private readonly body: UniformBody,
    readonly mesh: MovingMesh,
  ) {
    const { layout, order, nodes } = mesh;
    const grid = new ElementGrid(
      layout,
      order.map((index) => mesh.elements[index]),
    );
    this.nodes = grid.nodes;
    const split = (this.split = 2 * mesh.fixedCount);
    const data = nodalDataOf(grid.nodes, nodes, layout.patterns);
    this.isFloating = isFloating(data);
    if (this.isFloating) requireBalance(grid, data, layout.patterns);
    this.slopeOfFlux = body.frame.size / body.conductivity;
    const [drawn, flux] = [data.drawn, data.flux].map((all) => all.map((value) => value * this.slopeOfFlux));
    this.conditions = new NodalConditions(scope, { ...data, drawn, flux });
    this.sensors = new SensorRows(scope, body.survey, grid);

    this.elements = new CoreElements(scope, body.frame, grid, split);
    this.rest = scope.clone(this.movingEnds);
    this.motion = mesh.matrixOf(scope, mesh.motion, body.frame.size);
    this.fence = new Fence(scope, this.elements.segments);
    const places = new Map(order.map((index, place) => [index, place]));
    this.followers = scope.integersOf(
      order.map((index) => places.get(mesh.followers[index]) as number),
    ).pointer;

    const square = (): CoreMatrix => CoreMatrix.uninitialized(scope, nodes, nodes);
    [this.layers, this.matrix] = [{ values: square(), fluxes: square() }, square()];
    this.solution = CoreMatrix.uninitialized(scope, nodes, layout.patterns);
    this.readings = scope.uninitialized(body.survey.count * layout.patterns);
    this.x = scope.uninitialized(mesh.motion.unknowns).fill(NaN);
    this.fixed = CoreLu.factor(scope, this.assemble(0, 0, split, split));
    this.complement = new CoreLu(
      this.matrix.block(split, split, nodes - split, nodes - split),
      scope.workspace(4 * (nodes + 1)),
    );
  }

  /** Solves at x. Returns false if the walls would cross or turn inside out. */
  moveTo(x: CoreArray): boolean {
    if (distance(x, this.x) === 0) return this.isValid;
    copy(this.x, x);
    return (this.isValid = withScope((scope) => this.place(scope) && this.solve(scope)));
  }

  /** Of the readings at the last x: a column for each unknown of the mesh, or of another motion. */
  derivative(scope: Scope, other?: Motion): CoreMatrix {
    const { mesh, elements, body } = this;
    const { count } = body.survey;
    const motion = other ? mesh.matrixOf(scope, other, body.frame.size) : this.motion;
    const out = CoreMatrix.uninitialized(scope, this.readings.length, motion.columns);
    for (let pattern = 0; pattern < mesh.layout.patterns; pattern++) {
      withScope((inner) => {
        const state = this.conditions.stateOf(inner, this.solution, this.conditions.given);
        const [values, slopes] = [state.value, state.flux].map((all) =>
          entriesOf(inner, all.block(0, pattern, all.rows, 1).clone(inner)),
        );
        elements.tilt.toChords(values.view(), slopes.view());
        const pulled = CoreMatrix.zeros(inner, mesh.nodes, motion.rows);
        const { xs, ys, records, workspace } = elements;
        inner.kernels.elementMotions(
          pulled.pointer,
          pulled.stride,
          xs.pointer,
          ys.pointer,
          records.pointer,
          elements.count,
          mesh.fixedCount,
          values.pointer,
          slopes.pointer,
          workspace,
        );
        const change = this.solveInPlace(product(inner, pulled, motion).scale(-1));
        out
          .block(pattern * count, 0, count, motion.columns)
          .set(this.sensors.read(inner, this.stateOf(inner, change)));
      });
    }
    return out;
  }

  /** At the last x. */
  wallSolution(scope: Scope): WallSolution {
    const { layout, order } = this.mesh;
    const moved = this.mesh.elementsAt(this.x.copy());
    const nodes = this.nodes.map(({ normal }, node) => {
      const element = moved[order[node >> 1]];
      const [outward, length] = [outwardOf(layout, element), distanceBetween(element.start, element.end)];
      return {
        point: between(element.start, element.end, GAUSS_SHARES[node & 1]),
        normal: element.span.isHidden ? ([outward[0] / length, outward[1] / length] as const) : normal,
        weight: length / 2,
      };
    });
    return wallSolutionOf(scope, nodes, this.stateOf(scope, this.solution, this.conditions.given));
  }

  private get movingEnds(): CoreArray {
    const { segments } = this.elements;
    return segments.part(2 * this.split, segments.length - 2 * this.split);
  }

  private stateOf(scope: Scope, unknowns: CoreMatrix, base?: WallState): WallState {
    const state = this.conditions.stateOf(scope, unknowns, base);
    state.flux.scale(1 / this.slopeOfFlux);
    return state;
  }

  private place(scope: Scope): boolean {
    const { movingEnds, fence } = this;
    copy(movingEnds, this.rest);
    addProduct(CoreMatrix.over(movingEnds), 1, this.motion, CoreMatrix.over(this.x));
    this.elements.update();
    fence.update();
    const [segments, boxes, count] = fence.arguments;
    return !scope.kernels.findCrossing(
      scope.workspace(8),
      segments,
      boxes,
      this.followers,
      count,
      COINCIDENT / 10,
    );
  }

  /** Writes a block of the layers and of the matrix. One that starts on the diagonal is square. */
  private assemble(top: number, left: number, rows: number, columns: number): CoreMatrix {
    const [single, double, block] = [this.layers.fluxes, this.layers.values, this.matrix].map((all) =>
      all.block(top, left, rows, columns),
    );
    this.elements.writeBlock(single, double, top, left);
    if (top === left) double.addToDiagonal(0.5);
    this.conditions.writeBlock(block, this.layers, top, left);
    if (this.isFloating && left === 0)
      withScope((scope) => {
        const ones = (count: number): CoreArray => scope.uninitialized(count).fill(1);
        addProduct(
          block,
          1 / columns,
          CoreMatrix.over(ones(rows)),
          CoreMatrix.over(ones(columns), 1, columns),
        );
      });
    return block;
  }

  private solve(scope: Scope): boolean {
    const { split, solution, conditions, mesh } = this;
    const rest = mesh.nodes - split;
    const [beside, below] = [this.assemble(0, split, split, rest), this.assemble(split, 0, rest, split)];
    const corner = this.assemble(split, split, rest, rest);
    // A constant has no flux, unless a wall has turned over or passed a whole hole.
    const leak = product(scope, this.layers.values, CoreMatrix.over(scope.uninitialized(mesh.nodes).fill(1)));
    if (!(largestMagnitude(entriesOf(scope, leak)) < 0.1)) return false;

    this.fixed.solveInPlace(beside);
    addProduct(corner, -1, below, beside);
    this.complement.refactor();
    this.solveInPlace(conditions.addRightSide(solution.clear(), this.layers));
    const readings = this.sensors.read(scope, this.stateOf(scope, solution, conditions.given));
    CoreMatrix.over(this.readings, readings.columns, readings.rows).set(readings, 'transpose');
    return scope.kernels.firstNonFinite(this.readings.pointer, this.readings.length) < 0;
  }

  private solveInPlace(sides: CoreMatrix): CoreMatrix {
    const { split, matrix } = this;
    const rest = matrix.rows - split;
    const [top, bottom] = [
      sides.block(0, 0, split, sides.columns),
      sides.block(split, 0, rest, sides.columns),
    ];
    this.fixed.solveInPlace(top);
    addProduct(bottom, -1, matrix.block(split, 0, rest, split), top);
    this.complement.solveInPlace(bottom);
    addProduct(top, -1, matrix.block(0, split, split, rest), bottom);
    return sides;
  }
}
