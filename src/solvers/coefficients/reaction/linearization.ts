// The readings as a linear function of the rate's values at even knots, and its Tikhonov solution.
//
// A change δ in the rate lowers a probe's u by about the y for which Dy + shift·y = u·δ. That is exact for fast changes whatever
// the shift, and the shift is chosen to make it exact for a constant one. So all the knots cost one march of the body.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import {
  decompose,
  type Decomposition,
  solveDecomposed,
  standardErrorsOf,
} from '../../../numerics/regularize/decomposition.js';
import type { Filter, Wish } from '../../../numerics/regularize/filtering.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { dot } from '../../../numerics/vector.js';
import { widthFor } from './history.js';
import type { Model } from './model.js';
import type { Track } from './record.js';
import { blend } from './series.js';

export interface Proposal extends Pick<Filter, 'regularization' | 'noise' | 'warnings'> {
  knots: Float64Array;
  /** The squared change that it promises in the weighted readings. */
  movement: number;
  /** How many features of the rate the readings determine. */
  freedom: number;
  std: Float64Array;
}

/** For a trace, and its fall for each unit of a constant rise in the rate. */
export interface Response {
  trace: Float64Array;
  fall: Float64Array;
}

function writeRows(out: CoreMatrix, model: Model, { trace, fall }: Response, probe: number, track: Track): void {
  const steps = trace.length / model.probes - 1;
  const [clock, width] = [model.clockOf(steps), widthFor(out.columns)];
  withScope((scope) => {
    const { kernels } = scope;
    const [u, y] = [trace, fall].map((series) => scope.copyOf(model.read(series, probe, steps)));
    const shifts = clock.differentiate(scope, scope.clone(y));
    kernels.matchShifts(shifts.pointer, y.pointer, u.pointer, steps + 1, -clock.leading / 2);
    const [rows, past] = [scope.zeros((steps + 1) * width).pointer, scope.zeros(width * clock.depth).pointer];
    const [rule, places] = [scope.copyOf(clock.rule).pointer, scope.copyOf(track.places).pointer];
    kernels.hatResponses(rows, width, out.columns - 1, u.pointer, shifts.pointer, steps, past, rule);
    kernels.sampleSeries(out.pointer, places, out.rows, rows, width, out.columns, steps, model.order);
    scaleRows(out, scope.copyOf(track.weights.map(Math.sqrt)));
  });
}

/** The steps up at each knot, scaled so that their squared amounts sum to duration·∫rate′²; and then the constant. */
function rampsOf(scope: Scope, knots: number): CoreMatrix {
  const ramps = CoreMatrix.over(scope.uninitialized(knots * knots).fill(1 / Math.sqrt(knots - 1)), knots, knots);
  ramps.block(0, 0, knots, knots - 1).clear(0);
  return ramps;
}

export class Linearization {
  /** The fall of the weighted readings for a rise at each knot. */
  private readonly matrix: CoreMatrix;
  private readonly decomposition: Decomposition;

  constructor(scope: Scope, model: Model, tracks: readonly Track[], response: Response, knots: number) {
    const rows = tracks.reduce((total, { places }) => total + places.length, 0);
    this.matrix = CoreMatrix.uninitialized(scope, rows, knots);
    tracks.reduce((top, track, probe) => {
      writeRows(this.matrix.block(top, 0, track.places.length, knots), model, response, probe, track);
      return top + track.places.length;
    }, 0);
    this.decomposition = decompose(scope, this.matrix, rows, { columns: rampsOf(scope, knots), rank: knots - 1 });
  }

  /** `excess` is how far the weighted readings of these knots are above those measured. */
  propose(knots: Float64Array, excess: Float64Array, wish: Wish, noise: number | undefined): Proposal {
    const { matrix, decomposition } = this;
    const { values, largestValue } = decomposition;
    return withScope((scope) => {
      const [data, solution] = [CoreMatrix.over(scope.copyOf(excess)), scope.copyOf(knots)];
      addProduct(data, 1, matrix, CoreMatrix.over(solution));
      const known = { readings: matrix.rows, noise };
      const filter = solveDecomposed(scope, decomposition, data, known, wish, CoreMatrix.over(solution));
      const next = solution.copy();
      const moved = entriesOf(scope, product(scope, matrix, CoreMatrix.over(scope.copyOf(blend(1, next, -1, knots)))));
      const { regularization, warnings } = filter;
      const level = filter.noise || 0;
      // The posterior's spread, which also counts what the smoothing takes away.
      const weight = regularization.value / largestValue / largestValue;
      const gains = scope.copyOf(values.copy().map((value) => 1 / Math.sqrt(value * value + weight || 1e-200)));
      return {
        knots: next,
        movement: dot(moved, moved),
        freedom: 1 + dot(filter.gains, values),
        std: standardErrorsOf(scope, decomposition, { ...filter, gains, noise: level }),
        regularization,
        noise: level,
        warnings,
      };
    });
  }
}
