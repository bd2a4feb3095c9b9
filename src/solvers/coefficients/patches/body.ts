// A body with a hidden wall on one space of elements, and its equations without that wall's coefficient.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { isRecord } from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix } from '../../../common/shapes.js';
import { countPatterns, inPattern, readPatterns } from '../../../discretization/conditions.js';
import { Drive, DRIVE_FIELDS, type Loads } from '../../../discretization/fem/drive.js';
import { evaluateOnMesh } from '../../../discretization/fem/field.js';
import { addMass, addStiffness } from '../../../discretization/fem/forms.js';
import {
  type Datum,
  POSITIVE,
  readDatum,
  readTensor,
  samplesOf,
  valuesInCells,
} from '../../../discretization/fem/functions.js';
import { interpolationOf, locateWithin } from '../../../discretization/fem/locate.js';
import { BoundaryPath } from '../../../discretization/fem/path.js';
import { OpenSpace, type Space } from '../../../discretization/fem/space.js';
import type { MeshField } from '../../../discretization/fem/types.js';
import { outerSides, sidesNamed } from '../../../discretization/mesh/topology.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import type { Course } from './time.js';
import type { RobinPatchesBody } from './types.js';
import { sidesOfHoles, Wall } from './wall.js';

export const BODY_FIELDS = [...DRIVE_FIELDS, 'hidden', 'breakpoints', 'conductivity', 'transient'];

/** What does not depend on the elements. */
export interface Experiment {
  problem: RobinPatchesBody;
  /** The sensors, and the name of their field. */
  points: Matrix;
  name: string;
  course?: Course;
  maxMemory: number;
}

/** Loads have a column for each pattern. */
export interface Equations extends Loads {
  open: OpenSpace;
  /** Of the stiffness and the other walls. */
  matrix: CoreSparse;
  /** A row for each sensor. */
  sensors: CoreSparse;
  /** A row for each of the hidden wall's unknowns. */
  ambient: CoreMatrix;
}

function readHidden({ mesh }: Space, given: unknown, outer: ReadonlySet<number>): number[] {
  const names: unknown[] = Array.isArray(given) ? given : [given];
  if (names.length === 0) throw unexpected('hidden', given, 'the name of a boundary, or a list of them');
  const groups = sidesNamed(mesh, 'hidden', names);
  const inner = groups.findIndex((sides) => sides.some((side) => !outer.has(side)));
  if (inner >= 0)
    throw invalidInput(
      `hidden has '${String(names[inner])}', which lies within the mesh; expected a part of its rim`,
    );
  return [...new Set(groups.flat())];
}

/** At the unknowns. */
function readInitial(space: Space, name: string, given: unknown): Float64Array {
  if (isRecord(given) && 'equation' in given) {
    const { value, outside } = evaluateOnMesh(given as unknown as MeshField, space.points(), {});
    if (!outside.includes(1)) return value;
    throw invalidInput(`${name} is a field that does not cover the mesh; solve it on the same body`);
  }
  const [datum, values] = [readDatum(space.mesh, name, given), new Float64Array(space.size)];
  if (datum.table?.kind === 'constant') return values.fill(datum.table.values[0]);
  const shares = space.element.weights.flat().map((weight) => weight / space.order);
  const [samples, counts] = [valuesInCells(space, [datum], shares), new Int32Array(space.size)];
  for (let at = 0; at < samples.length; at++) {
    const unknown = space.unknowns[at];
    values[unknown] += (samples[at] - values[unknown]) / ++counts[unknown];
  }
  return values;
}

export class PatchBody {
  readonly wall: Wall;
  readonly drive: Drive;
  readonly patterns: number;
  /** The rows of readings: one for each pattern and time. */
  readonly frames: number;
  readonly outer: number[];
  readonly holes: Set<number>;
  readonly conductivity: Datum[];
  private readonly initial: Float64Array[] = [];

  constructor(
    readonly space: Space,
    readonly experiment: Experiment,
  ) {
    const { problem, course, points, maxMemory } = experiment;
    const mend = 'raise maxMemory, or use a coarser mesh';
    requireMemory(`a mesh with ${space.size} unknowns`, space.bytes, maxMemory, mend);
    this.outer = outerSides(space.mesh);
    this.holes = sidesOfHoles(new BoundaryPath(space.mesh, this.outer));
    const hidden = new Set(readHidden(space, problem.hidden, new Set(this.outer)));
    this.wall = new Wall(space, [...hidden], this.holes);
    this.drive = new Drive(space, { ...problem }, [...hidden]);
    for (const { name, facets, condition } of this.drive.parts)
      if ((condition.value || condition.coefficient) && facets.sides.some((side) => hidden.has(side)))
        throw invalidInput(
          `${name} gives the hidden wall a ${condition.value ? 'value' : 'coefficient'}; expected only flux and ambient there`,
        );
    this.conductivity = readTensor(space.mesh, 'conductivity', problem.conductivity ?? 1);
    if (problem.transient)
      this.initial = readPatterns('transient.initial', problem.transient.initial, (name, one) =>
        readInitial(space, name, one),
      );
    this.patterns = countPatterns([
      ['the drive', this.drive.patterns],
      ['transient.initial', this.initial.length],
    ]);
    if (this.patterns > this.drive.patterns)
      this.drive = this.driveWith(problem.parts, problem.elsewhere, problem.source);
    this.frames = this.patterns * (course?.times.length ?? 1);
    requireMemory(
      `${this.frames} rows of ${points.rows} readings on ${space.size} unknowns`,
      space.bytes + 100 * space.size * this.patterns + 40 * this.frames * points.rows,
      maxMemory,
      mend,
    );
  }

  /** Whether only the hidden wall fixes the level of the potential. */
  get isFloating(): boolean {
    return !this.experiment.course && this.drive.isFloating;
  }

  /** A usual conductivity. */
  get conductance(): number {
    const { places } = this.wall;
    const [xx, yy] = [0, -1].map((part) => this.conductivity.at(part) as Datum);
    const middle = { ...places[places.length >> 1], normal: undefined };
    return (xx.at(middle) + yy.at(middle)) / 2;
  }

  equationsIn(scope: Scope): Equations {
    const { space, drive } = this;
    const open = new OpenSpace(scope, space);
    const matrix = drive.addRobin(open.zeros(scope), open);
    withScope((inner) => addStiffness(matrix, open, samplesOf(inner, space, this.conductivity)));
    const { name, points } = this.experiment;
    const sensors = interpolationOf(scope, space, locateWithin(scope, space, `${name}.points`, points));
    return { open, matrix, sensors, ambient: this.ambientIn(scope), ...drive.loadsIn(scope, open) };
  }

  capacityIn(scope: Scope, open: OpenSpace): CoreSparse {
    const given = this.experiment.problem.transient?.capacity ?? 1;
    const [capacity, matrix] = [
      readDatum(this.space.mesh, 'transient.capacity', given, POSITIVE),
      open.zeros(scope),
    ];
    return withScope((inner) => addMass(matrix, open, samplesOf(inner, this.space, [capacity])));
  }

  initialIn(scope: Scope): CoreMatrix {
    const rows = scope.uninitialized(this.patterns * this.space.size);
    for (let pattern = 0; pattern < this.patterns; pattern++)
      rows.part(pattern * this.space.size, this.space.size).set(inPattern(this.initial, pattern));
    return CoreMatrix.over(rows, this.patterns, this.space.size).clone(scope, 'transpose');
  }

  /** Those of the other walls' surroundings, which no modulation touches. */
  ambientLoadsIn(scope: Scope, open: OpenSpace): CoreMatrix {
    const { parts = {}, elsewhere } = this.experiment.problem;
    const unheated = (given: unknown): unknown => (isRecord(given) ? { ...given, flux: undefined } : given);
    const own = Object.fromEntries(Object.entries(parts).map(([name, given]) => [name, unheated(given)]));
    return this.driveWith(own, unheated(elsewhere)).loadsIn(scope, open).loads;
  }

  /** The hidden wall's unknowns whose values are not given, once each. */
  freeOnWall(free: CoreArray): number[] {
    const mask = free.view();
    return [...new Set(this.wall.unknowns)].filter((unknown) => mask[unknown] !== 0);
  }

  /** With a source for each pattern, so that it has them all. */
  private driveWith(parts: unknown, elsewhere: unknown, given: unknown = 0): Drive {
    const source = Array.from({ length: this.patterns }, (_, pattern) => inPattern([given].flat(), pattern));
    return new Drive(
      this.space,
      { parts, elsewhere, source },
      this.wall.edges.map(({ side }) => side),
    );
  }

  private ambientIn(scope: Scope): CoreMatrix {
    const { wall, patterns } = this;
    const values = new Float64Array(wall.places.length * patterns);
    for (const { facets, condition } of this.drive.parts) {
      const [{ ambient }, sides] = [condition, new Set(facets.sides)];
      for (let row = 0; ambient && row < wall.places.length; row++) {
        if (!sides.has(wall.edges[Math.floor(row / (this.space.order + 1))].side)) continue;
        for (let pattern = 0; pattern < patterns; pattern++)
          values[row * patterns + pattern] = inPattern(ambient, pattern).at(wall.places[row]);
      }
    }
    return CoreMatrix.over(scope.copyOf(values), wall.places.length, patterns);
  }
}
