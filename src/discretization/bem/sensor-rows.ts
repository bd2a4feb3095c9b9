// What the sensors read of a state at the nodes.
import type { Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import { byPattern } from '../../numerics/linalg/core/transfer.js';
import { pointMatrix } from '../geometry/points.js';
import { GAUSS_SHARES } from './elements.js';
import type { BoundaryGrid, GridNode, Run } from './grid.js';
import type { Layout } from './layout.js';
import { type WallState } from './nodal-conditions.js';
import { stencilAt } from '../../numerics/stencil.js';
import type { ChannelName, PlacedSensor, Survey } from './survey.js';
import type { WallSolution } from './types.js';

/** A sensor that reaches no further than this share of its width into a span does not read it. */
const SLIVER = 1e-3;

function addStencil(row: Float64Array, run: Run, t: number, factor: number): void {
  const { first, weights } = stencilAt(run.places, run.placeOf(t), run.order);
  for (let index = 0; index < weights.length; index++)
    row[run.first + first + index] += factor * weights[index];
}

/** The mean over a width, by Gauss's rule between the grid's breaks. Over whole elements its points are the nodes. */
function addMean(
  row: Float64Array,
  layout: Layout,
  grid: BoundaryGrid,
  { span, t, width }: Extract<PlacedSensor, { t: number }>,
): void {
  const ruler = layout.rulers[span.loop];
  const [start, end] = [-width / 2, width / 2].map((way) => ruler.parameterAt(ruler.distanceAt(t) + way));
  const samples: [run: Run, place: number, length: number][] = [];
  for (const other of layout.spans) {
    for (let lap = -1; lap <= 1 && other.loop === span.loop; lap++) {
      const [from, to] = [Math.max(start + lap, other.from), Math.min(end + lap, other.to)];
      if (to - from < SLIVER * (end - start)) continue;
      const run = grid.runOf(other);
      const inner = run.breaks
        .map((at) => (at < other.from ? at + 1 : at))
        .filter((at) => at > from && at < to);
      const cuts = [from, ...inner.sort((a, b) => a - b), to].map((at) => ruler.distanceAt(at));
      for (let index = 1; index < cuts.length; index++) {
        const length = cuts[index] - cuts[index - 1];
        for (const share of GAUSS_SHARES) samples.push([run, cuts[index - 1] + share * length, length]);
      }
    }
  }
  const total = samples.reduce((sum, [, , length]) => sum + length, 0);
  for (const [run, place, length] of samples) addStencil(row, run, ruler.parameterAt(place), length / total);
}

export class SensorRows {
  private readonly blocks: { name: ChannelName; first: number; rows: CoreMatrix }[];
  private readonly count: number;

  /** The first of the survey's interior points is row `firstProbe` of the state. */
  constructor(scope: Scope, survey: Survey, grid: BoundaryGrid, firstProbe = grid.nodes.length) {
    this.count = survey.count;
    this.blocks = survey.channels.map(({ name, first, sensors }) => {
      const columns = name === 'value' ? firstProbe + survey.probes.length : grid.nodes.length;
      const entries = scope.zeros(sensors.length * columns);
      sensors.forEach((sensor, index) => {
        const row = entries.part(index * columns, columns).view();
        if ('probe' in sensor) row[firstProbe + sensor.probe] = 1;
        else if (sensor.width > 0) addMean(row, survey.layout, grid, sensor);
        else addStencil(row, grid.runOf(sensor.span), sensor.t, 1);
      });
      return { name, first, rows: CoreMatrix.over(entries, sensors.length, columns) };
    });
  }

  /** A row for each sensor, and a column for each of the state's. */
  read(scope: Scope, state: WallState): CoreMatrix {
    const { columns } = state.value;
    const out = CoreMatrix.zeros(scope, this.count, columns);
    for (const { name, first, rows } of this.blocks)
      addProduct(
        out.block(first, 0, rows.rows, columns),
        1,
        rows,
        state[name].block(0, 0, rows.columns, columns),
      );
    return out;
  }
}

export function wallSolutionOf(
  scope: Scope,
  nodes: readonly Pick<GridNode, 'point' | 'normal' | 'weight'>[],
  { value, flux }: WallState,
): WallSolution {
  return {
    points: pointMatrix(nodes.map(({ point }) => point)),
    normals: pointMatrix(nodes.map(({ normal }) => normal)),
    weights: new Float64Array(nodes.map(({ weight }) => weight)),
    value: byPattern(scope, value.block(0, 0, nodes.length, value.columns)),
    flux: byPattern(scope, flux),
  };
}
