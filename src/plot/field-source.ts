// Every kind of field, as its plot sees it: where it lives, and a number at any point.
import { checkBoolean, checkChoice, checkFields, isRecord } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import type { ComplexMatrix, ComplexVector, Matrix } from '../common/shapes.js';
import { evaluate } from '../discretization/evaluate.js';
import { meshFieldOf } from '../discretization/fem/field.js';
import type { MeshField } from '../discretization/fem/types.js';
import { Region } from '../discretization/geometry/region.js';
import type { Basis } from '../discretization/green/basis.js';
import { SEED_LENGTH } from '../discretization/green/sites.js';
import type { Term } from '../discretization/green/terms.js';
import { boundsOf, cellCount, readMeshInput } from '../discretization/mesh/check.js';
import type { EvaluateOptions } from '../discretization/mfs/evaluate.js';
import { type Field, readField } from '../discretization/mfs/field.js';
import { hypot } from '../numerics/elementary.js';
import { extremesOf, type Interval } from './chart/scale.js';
import { readValues } from './input.js';
import { loopsOf, type Section, type Silhouette, silhouetteOf } from './outlines.js';
import type { FieldOptions, FieldQuantity, MeshData } from './types.js';

export interface FieldSource {
  /** Of its boundary, along each axis. */
  bounds: Interval[];
  isExterior: boolean;
  /** Whether it may be unbounded at sources and corners. */
  mayBeSingular: boolean;
  /** The work for each point, in sources of Laplace's equation. */
  cost: number;
  label: string;
  silhouette(section: Section): Silhouette | undefined;
  sample(points: Matrix): { values: Float64Array; outside: Uint8Array };
}

type Numbers = Float64Array | Matrix | ComplexVector | ComplexMatrix;
type Kind = Field['equation'] | MeshField['equation'];

interface Evaluated {
  outside: Uint8Array;
  value: Numbers;
  gradient: Numbers;
  laplacian: Float64Array;
  vonMises: Float64Array;
  std: { value: Float64Array };
}

const SCALAR: FieldQuantity[] = ['value', 'magnitude', 'gradient'];
const OFFERED: Record<Kind, FieldQuantity[]> = {
  'finite-element': SCALAR,
  laplace: [...SCALAR, 'std'],
  'real-helmholtz': [...SCALAR, 'std'],
  helmholtz: [...SCALAR, 'imaginary', 'std'],
  biharmonic: [...SCALAR, 'laplacian', 'std'],
  elasticity: ['value', 'magnitude', 'von-mises'],
};

/** The length of each row, over its real and imaginary parts. */
function sizesOf(numbers: Numbers): Float64Array {
  const planes = 're' in numbers ? [numbers.re, numbers.im] : ['data' in numbers ? numbers.data : numbers];
  const columns = 'columns' in numbers ? numbers.columns : 1;
  const sizes = new Float64Array(planes[0].length / columns);
  for (const plane of planes) {
    for (let at = 0; at < plane.length; at++)
      sizes[Math.floor(at / columns)] = hypot(sizes[Math.floor(at / columns)], plane[at]);
  }
  return sizes;
}

const QUANTITIES: Record<
  FieldQuantity,
  [label: string, EvaluateOptions, (evaluated: Evaluated) => Float64Array]
> = {
  value: ['value', {}, ({ value }) => ('re' in value ? value.re : 'data' in value ? sizesOf(value) : value)],
  imaginary: ['imaginary part', {}, ({ value }) => (value as ComplexVector).im],
  magnitude: ['magnitude', {}, ({ value }) => sizesOf(value)],
  gradient: ['size of the gradient', { gradient: true }, ({ gradient }) => sizesOf(gradient)],
  std: ['standard deviation', { std: true }, ({ std }) => std.value],
  laplacian: ['Laplacian', { hessian: true }, ({ laplacian }) => laplacian],
  'von-mises': ['von Mises stress', { stress: true }, ({ vonMises }) => vonMises],
};

const VALUE_LABELS: Partial<Record<Kind, string>> = { helmholtz: 'real part', elasticity: 'displacement' };

function samplerOf(field: Field | MeshField, options: FieldOptions): Pick<FieldSource, 'label' | 'sample'> {
  const quantity = checkChoice('options.quantity', options.quantity ?? 'value', OFFERED[field.equation]);
  const [label, wanted, pick] = QUANTITIES[quantity];
  const total = checkBoolean('options.total', options.total ?? false) || undefined;
  return {
    label: (quantity === 'value' && VALUE_LABELS[field.equation]) || label,
    sample(points) {
      const evaluated = evaluate(field as Field, points, { ...wanted, total }) as unknown as Evaluated;
      return { values: pick(evaluated), outside: evaluated.outside };
    },
  };
}

function fieldOnMesh(given: MeshData): MeshField {
  const { nodal, cellwise } = checkFields('field', given, ['mesh', 'nodal', 'cellwise']) as Record<
    string,
    unknown
  >;
  if ((nodal === undefined) === (cellwise === undefined))
    throw invalidInput('field has a mesh, so it needs either nodal or cellwise values');
  const mesh = readMeshInput('field.mesh', given.mesh);
  if (nodal !== undefined)
    return meshFieldOf({ mesh, order: 1 }, readValues('field.nodal', nodal, mesh.nodes.rows));
  const [values, vertices] = [
    readValues('field.cellwise', cellwise, cellCount(mesh)),
    mesh.nodes.columns + 1,
  ];
  return meshFieldOf(
    { mesh, order: 1 },
    Float64Array.from(mesh.cells, (_, at) => values[Math.floor(at / vertices)]),
    false,
  );
}

function meshSource(field: MeshField, options: FieldOptions): FieldSource {
  const mesh = readMeshInput('field.mesh', field.mesh);
  const loops = mesh.nodes.columns === 2 ? loopsOf(mesh) : undefined;
  return {
    ...samplerOf(field, options),
    bounds: boundsOf(mesh.nodes),
    isExterior: false,
    mayBeSingular: options.quantity === 'gradient',
    cost: 1,
    silhouette: () => loops && { rings: loops, edges: loops },
  };
}

function boundsOfRegion({ outlines, dimension, radius }: Region): Interval[] {
  const [x, y] = (['x', 'y'] as const).map(
    (axis) => extremesOf(outlines.map(({ vertices }) => vertices.map((vertex) => vertex[axis]))) as Interval,
  );
  return dimension === 2 ? [x, y] : [[-radius, radius], [-radius, radius], y];
}

/** Measured roughly, for the kernels that cost more than a logarithm or a root. */
const KERNEL_COSTS: Partial<Record<Basis['kind'], number>> = {
  'helmholtz-3d': 2,
  'regular-3d': 2,
  'helmholtz-2d': 8,
  'regular-2d': 8,
  'standing-2d': 8,
  'modified-2d': 8,
  'corner-power': 10,
  'corner-bessel': 60,
  'corner-modified': 60,
};
/** What the quadrature round a continuous ring adds to its angles, for a typical point. */
const RING_POINTS = 40;

const costOf = ({ basis, seeds, angles, isContinuous }: Term): number =>
  (KERNEL_COSTS[basis.kind] ?? 1) *
  (seeds.length / SEED_LENGTH) *
  (angles + (isContinuous ? RING_POINTS : 0));

export function readSource(given: Field | MeshField | MeshData, options: FieldOptions): FieldSource {
  if (isRecord(given as unknown) && 'mesh' in given)
    return meshSource('equation' in given ? given : fieldOnMesh(given), options);
  const [{ terms }, medium] = readField(given);
  return {
    ...samplerOf(given as Field, options),
    bounds: medium instanceof Region ? boundsOfRegion(medium) : boundsOf(medium.shape.points),
    isExterior: medium.isExterior,
    mayBeSingular: true,
    cost: terms.reduce((sum, term) => sum + costOf(term), 0),
    silhouette: (section) => (medium instanceof Region ? silhouetteOf(medium, section) : undefined),
  };
}
