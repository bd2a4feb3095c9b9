// −∇·(A∇u) + c·u = f on a mesh.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkMaxMemory } from '../../common/solver.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { byPattern } from '../../numerics/linalg/core/transfer.js';
import { Drive, DRIVE_FIELDS, readMeshed } from './drive.js';
import { meshFieldOf } from './field.js';
import { addMass, addStiffness } from './forms.js';
import { type Datum, readDatum, readTensor, samplesOf } from './functions.js';
import type { SpaceOptions } from './public-space.js';
import { OpenSpace, readOrder, Space } from './space.js';
import { groundFirst, HeldSystem } from './system.js';
import type { InPatterns, MeshedBody, MeshField, MeshFunction, TensorFunction } from './types.js';

export interface PoissonProblem extends MeshedBody {
  /** Default 1. */
  conductivity?: MeshFunction | TensorFunction;
  absorption?: MeshFunction;
  source?: InPatterns<MeshFunction>;
}

export interface PoissonOptions extends SpaceOptions {
  /** Of the triangles, for a domain. */
  size?: number;
}

export interface PoissonResult {
  /** One for each pattern. If nothing fixes their level, they are 0 at the first node. */
  fields: MeshField[];
  /** That of the first. */
  field: MeshField;
}

/** A column for each pattern, and zeros up to `width`. */
export function potentialsOf(
  scope: Scope,
  drive: Drive,
  conductivity: Datum[],
  maxMemory: number,
  width?: number,
  absorption?: Datum,
): CoreMatrix {
  const { space } = drive;
  requireMemory(
    `a mesh with ${space.size} unknowns`,
    space.bytes + 40 * space.size * drive.patterns,
    maxMemory,
    'raise maxMemory, or use a coarser mesh',
  );
  const open = new OpenSpace(scope, space);
  const matrix = drive.addRobin(open.zeros(scope), open);
  withScope((inner) => addStiffness(matrix, open, samplesOf(inner, space, conductivity)));
  if (absorption) withScope((inner) => addMass(matrix, open, samplesOf(inner, space, [absorption])));
  const loads = drive.loadsIn(scope, open, width);
  if (drive.isFloating && !absorption) groundFirst(scope, loads);
  return new HeldSystem(scope, matrix, maxMemory, loads.free).factor(matrix).solve(scope, matrix, loads);
}

export function fieldsOfPatterns(scope: Scope, space: Space, u: CoreMatrix, patterns: number): MeshField[] {
  const { data } = byPattern(scope, u.block(0, 0, space.size, patterns));
  return Array.from({ length: patterns }, (_, pattern) =>
    meshFieldOf(space, data.slice(pattern * space.size, (pattern + 1) * space.size)),
  );
}

/** Steady diffusion with any conductivity, on intervals, triangles or tetrahedra. */
export function solvePoisson(problem: PoissonProblem, options: PoissonOptions = {}): PoissonResult {
  checkFields('problem', problem, [...DRIVE_FIELDS, 'conductivity', 'absorption']);
  const maxMemory = checkMaxMemory(checkFields('options', options, ['order', 'size', 'maxMemory']).maxMemory);
  const mesh = readMeshed(problem, { size: options.size, maxMemory });
  const drive = new Drive(new Space(mesh, readOrder(options.order ?? 1, mesh)), { ...problem });
  const conductivity = readTensor(mesh, 'conductivity', problem.conductivity ?? 1);
  const absorption =
    (problem.absorption ?? 0) === 0 ? undefined : readDatum(mesh, 'absorption', problem.absorption, 0);
  const fields = withScope((scope) =>
    fieldsOfPatterns(
      scope,
      drive.space,
      potentialsOf(scope, drive, conductivity, maxMemory, undefined, absorption),
      drive.patterns,
    ),
  );
  return { fields, field: fields[0] };
}
