// The points at which the flux is read, sorted by triangle, and the readings as the kernels take them.
import { withScope } from '../../../../bindings/scope.js';
import { formatShape, toDense } from '../../../common/arrays.js';
import { checkFields } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import { checkReadings, toPoints } from '../../../common/upload.js';
import { locate, locateWithin, STRICTLY } from '../../../discretization/fem/locate.js';
import { readPixels } from '../../../discretization/fem/pixels.js';
import type { SortedPoints } from '../../../discretization/fem/point-set.js';
import type { Space } from '../../../discretization/fem/space.js';
import { readNoise } from '../../../discretization/sensors/channels.js';
import type { FluxSensors } from './types.js';

const SENSOR_FIELDS = ['points', 'grid', 'weights', 'noise'];

export class FluxPoints implements SortedPoints {
  /** All of them, those outside the mesh too. */
  readonly points: Matrix;
  /** The number of each sorted point among all. */
  readonly order: Int32Array;
  readonly starts: Int32Array;
  readonly shares: Float64Array;
  /** The experiments in a field, made even. */
  readonly width: number;
  private readonly shape: number[];

  constructor(
    space: Space,
    private readonly name: string,
    given: FluxSensors,
    readonly patterns: number,
    fields: readonly string[] = [],
  ) {
    const { points, grid } = checkFields(name, given, [...SENSOR_FIELDS, ...fields]);
    if ((points === undefined) === (grid === undefined))
      throw invalidInput(`${name} needs either points or grid; give one of them`);
    const pixels = grid && readPixels(`${name}.grid`, grid);
    this.points = pixels?.points ?? toPoints(`${name}.points`, points, 2);
    this.shape = pixels ? [pixels.grid.rows, pixels.grid.columns] : [this.points.rows];
    this.width = patterns + (patterns & 1);
    const [cellOf, shares] = withScope((scope) => {
      const located = pixels
        ? locate(scope, space, this.points, STRICTLY)
        : locateWithin(scope, space, `${name}.points`, this.points);
      return [located.cellOf.copy(), located.shares.copy()] as const;
    });
    const starts = new Int32Array(space.cells + 2);
    for (const cell of cellOf) if (cell >= 0) starts[cell + 2]++;
    for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const count = starts[space.cells + 1];
    if (count === 0)
      throw invalidInput(`no pixel of ${name}.grid lies within the mesh; check its pixelSize and its center`);
    [this.order, this.shares] = [new Int32Array(count), new Float64Array(3 * count)];
    for (let point = 0; point < cellOf.length; point++) {
      if (cellOf[point] < 0) continue;
      const place = starts[cellOf[point] + 1]++;
      this.order[place] = point;
      for (let vertex = 0; vertex < 3; vertex++) this.shares[3 * place + vertex] = shares[3 * point + vertex];
    }
    this.starts = starts.subarray(0, space.cells + 1);
  }

  /** One component, with a row of all the points for each pattern. */
  readComponent(field: string, given: unknown): Float64Array {
    const name = `${this.name}.${field}`;
    const { shape, data } = toDense(name, given);
    const forms = [
      [this.patterns, ...this.shape],
      [this.patterns, this.points.rows],
    ];
    const plain = (extents: readonly number[]): string => extents.filter((extent) => extent > 1).join();
    if (!forms.some((form) => plain(form) === plain(shape)))
      throw invalidInput(
        `${name} has size ${formatShape(shape)}, but the body is driven in ${this.patterns} pattern${this.patterns > 1 ? 's' : ''}; expected ${formatShape(forms[0])}`,
      );
    withScope((scope) => checkReadings(name, scope.copyOf(data)));
    return data;
  }

  /** As a component. NaN if it is not given. */
  readLevels(field: string, given: unknown): Float64Array {
    return readNoise(`${this.name}.${field}`, given, this.patterns * this.points.rows, this.points.rows);
  }

  toField(x: Float64Array, y: Float64Array): Float64Array {
    const { order, width, patterns } = this;
    const field = new Float64Array(2 * width * order.length);
    for (let pattern = 0, first = 0; pattern < patterns; pattern++, first += this.points.rows) {
      for (let place = 0; place < order.length; place++) {
        field[2 * place * width + pattern] = x[first + order[place]];
        field[(2 * place + 1) * width + pattern] = y[first + order[place]];
      }
    }
    return field;
  }

  /** NaN outside the mesh. */
  fromField(field: Float64Array): { x: Matrix; y: Matrix } {
    const { order, width, patterns } = this;
    const columns = this.points.rows;
    const [x, y] = [0, 1].map((axis) => {
      const data = new Float64Array(patterns * columns).fill(NaN);
      for (let pattern = 0; pattern < patterns; pattern++)
        for (let place = 0; place < order.length; place++)
          data[pattern * columns + order[place]] = field[(2 * place + axis) * width + pattern];
      return { rows: patterns, columns, data };
    });
    return { x, y };
  }
}
