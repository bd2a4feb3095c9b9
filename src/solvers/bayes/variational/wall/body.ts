// A meshed body with a hidden wall and sensors, and its condensation onto that wall.
import { type Scope, withScope } from '../../../../../bindings/scope.js';
import { checkChoice, checkFields } from '../../../../common/checks.js';
import { invalidInput, unexpected } from '../../../../common/errors.js';
import { requireMemory } from '../../../../common/memory-budget.js';
import type { Matrix } from '../../../../common/shapes.js';
import { toPoints } from '../../../../common/upload.js';
import {
  Drive,
  DRIVE_FIELDS,
  type Loads,
  type Part,
  readMeshed,
} from '../../../../discretization/fem/drive.js';
import { Facets } from '../../../../discretization/fem/facets.js';
import { addStiffness } from '../../../../discretization/fem/forms.js';
import { type Datum, readTensor, samplesOf } from '../../../../discretization/fem/functions.js';
import { interpolationOf, locateWithin } from '../../../../discretization/fem/locate.js';
import { OpenSpace, readOrder, Space } from '../../../../discretization/fem/space.js';
import { condensed, HeldSystem } from '../../../../discretization/fem/system.js';
import { sidesNamed } from '../../../../discretization/mesh/topology.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { byPattern, downloaded, entriesOf } from '../../../../numerics/linalg/core/transfer.js';
import { materialize, type OperatorSource } from '../../../../numerics/operator.js';
import { scaleRows } from '../../../../numerics/regularize/scaling.js';
import type { CoreSparse } from '../../../../numerics/sparse/input.js';
import { sparseTimes } from '../../../../numerics/sparse/products.js';
import { combine } from '../../../../numerics/vector.js';
import type { HiddenWallBody, HiddenWallResolution, HiddenWallSensors } from '../types.js';

export const BODY_FIELDS = [...DRIVE_FIELDS, 'conductivity', 'hidden', 'unknown'];
export const SENSOR_FIELDS = ['points', 'noise', 'weights'];

/** u = base + extension·w, where w gives u on the hidden wall. */
export interface WallResponse {
  /** A column for each pattern, and for each entry of w. */
  base: Matrix;
  extension: Matrix;
  /** The readings of those two, with a row of offsets for each pattern. */
  offsets: Matrix;
  response: Matrix;
}

/** Here w is u at the `kept` unknowns. */
export interface CondensedBody extends WallResponse {
  /** Those of the hidden wall, unless a neighbouring wall gives their values. */
  kept: number[];
  /** If the wall were insulated, schur·w would be a row of `loads`. */
  schur: Matrix;
  loads: Matrix;
}

interface Equations {
  matrix: CoreSparse;
  loads: Loads;
  kept: number[];
  responseOf(base: CoreMatrix, extension: CoreMatrix): WallResponse;
}

export class Body {
  readonly drive: Drive;
  readonly space: Space;
  readonly conductivity: Datum[];
  readonly isRobin: boolean;
  readonly hiddenSides: number[];
  /** They share out the hidden sides. */
  readonly hiddenParts: Part[];
  readonly points: Matrix;

  /** `usual` is the order on triangles, and the count of them in a domain. */
  constructor(
    problem: HiddenWallBody,
    private readonly sensors: { name: string; given: HiddenWallSensors; fields: string[] },
    { order, size }: HiddenWallResolution,
    usual: { order: number; cells: number },
    readonly maxMemory: number,
  ) {
    this.isRobin = checkChoice('unknown', problem.unknown, ['value', 'coefficient']) === 'coefficient';
    const { points } = checkFields(sensors.name, sensors.given, sensors.fields);
    const mesh = readMeshed(problem, { size, maxMemory }, usual.cells);
    const names = Array.isArray(problem.hidden) ? problem.hidden : [problem.hidden];
    if (names.length === 0) throw unexpected('hidden', names, 'the name of a boundary of the mesh');
    const hidden = new Set(sidesNamed(mesh, 'hidden', names).flat());
    this.hiddenSides = [...hidden];
    this.space = new Space(mesh, readOrder(order ?? (mesh.nodes.columns === 2 ? usual.order : 1), mesh));
    this.drive = new Drive(this.space, { ...problem }, this.hiddenSides);
    this.conductivity = readTensor(mesh, 'conductivity', problem.conductivity ?? 1);
    this.points = toPoints(`${sensors.name}.points`, points, this.space.dimension);
    if (!this.isRobin && this.drive.patterns > 1)
      throw invalidInput(
        `the body is driven in ${this.drive.patterns} patterns, but each has its own hidden value; solve them one at a time`,
      );

    this.hiddenParts = this.drive.parts.filter(({ facets }) => facets.sides.some((side) => hidden.has(side)));
    for (const { name, facets, condition } of this.hiddenParts) {
      if (
        !this.isRobin ||
        condition.value ||
        condition.coefficient ||
        !facets.sides.every((side) => hidden.delete(side))
      )
        throw invalidInput(
          `${name} reaches the hidden wall, whose ${problem.unknown} is unknown; ${this.isRobin ? 'a part there must lie within it, and have only a flux and an ambient' : 'leave it out'}`,
        );
    }
    if (hidden.size > 0)
      this.hiddenParts.push({ name: 'hidden', facets: new Facets(this.space, [...hidden]), condition: {} });
  }

  /** From the unknowns of the space to the readings. */
  readerIn(scope: Scope): CoreSparse {
    return interpolationOf(
      scope,
      this.space,
      locateWithin(scope, this.space, `${this.sensors.name}.points`, this.points),
    );
  }

  /** The unknowns of the space on the hidden wall. */
  private get onWall(): number[] {
    return [...new Set(this.hiddenParts.flatMap(({ facets }) => facets.unknowns))];
  }

  /** For the wall's value as a sum of shapes, which are columns with a row for each unknown of the space. */
  respondTo(shapes: OperatorSource): WallResponse {
    return withScope((scope) => {
      const { matrix, loads, kept, responseOf } = this.assemble(scope, shapes.columns);
      const held = materialize(CoreMatrix.uninitialized(scope, shapes.rows, shapes.columns), shapes);
      scaleRows(held, loads.free);
      const free = loads.free.view();
      for (const unknown of kept) free[unknown] = 0;
      const system = new HeldSystem(scope, matrix, this.maxMemory, loads.free).factor(matrix);
      const extension = system.solveInPlace(sparseTimes(scope, matrix, held));
      combine(entriesOf(scope, extension), 1, entriesOf(scope, held), -1, entriesOf(scope, extension));
      return responseOf(system.solve(scope, matrix, loads), extension);
    });
  }

  condense(): CondensedBody {
    const { space, drive, maxMemory } = this;
    return withScope((scope) => {
      const { matrix, loads, kept, responseOf } = this.assemble(scope, this.onWall.length);
      const { system, extension, matrix: schur } = condensed(scope, matrix, kept, maxMemory, loads.free);
      const base = system.solve(scope, matrix, loads);
      const left = entriesOf(scope, sparseTimes(scope, matrix, base));
      combine(left, 1, entriesOf(scope, loads.loads), -1, left);
      const onKept = CoreMatrix.uninitialized(scope, kept.length, drive.patterns);
      onKept.gatherRows(CoreMatrix.over(left, space.size, drive.patterns), scope.integersOf(kept).pointer);
      return {
        ...responseOf(base, extension),
        kept,
        schur: downloaded(scope, schur),
        loads: byPattern(scope, onKept),
      };
    });
  }

  /** The equations with the hidden wall insulated, which are to be solved for that many values on it. */
  private assemble(scope: Scope, columns: number): Equations {
    const { space, drive, points } = this;
    requireMemory(
      `the response of ${space.size} unknowns to ${columns} on the hidden wall`,
      space.bytes + 32 * (space.size + points.rows) * (columns + 2 * drive.patterns),
      this.maxMemory,
      'raise maxMemory, or use a coarser mesh',
    );
    const open = new OpenSpace(scope, space);
    const [reader, matrix] = [this.readerIn(scope), drive.addRobin(open.zeros(scope), open)];
    withScope((inner) => addStiffness(matrix, open, samplesOf(inner, space, this.conductivity)));
    const [loads, { onWall }] = [drive.loadsIn(scope, open), this];
    const free = loads.free.view();
    const kept = onWall.filter((unknown) => free[unknown] > 0);
    if (kept.length === 0)
      throw invalidInput(
        'the neighbouring walls give the value at every node of the hidden one; use a finer mesh',
      );
    const responseOf = (base: CoreMatrix, extension: CoreMatrix): WallResponse => ({
      base: downloaded(scope, base),
      extension: downloaded(scope, extension),
      offsets: byPattern(scope, sparseTimes(scope, reader, base)),
      response: downloaded(scope, sparseTimes(scope, reader, extension)),
    });
    return { matrix, loads, kept, responseOf };
  }
}
