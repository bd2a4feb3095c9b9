// The discrete equation H·u − G·flux = load, at the nodes and then at points within the body.
//
// In a graded material w = √ξ·u obeys Δw = cw − f/√ξ, with c = b/ξ + Δ√ξ/√ξ. Dual reciprocity interpolates that right side
// by radial functions whose particular solutions are known, so that only integrals over the boundary remain.
import { type CoreArray, kernels, type Scope, withScope } from '../../../bindings/scope.js';
import { CoreLu } from '../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { scaleColumns, scaleRows } from '../../numerics/regularize/scaling.js';
import { distanceBetween } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import type { Frame } from './frame.js';
import { type BoundaryGrid, type Targets, uploadTargets } from './grid.js';
import type { Material } from './material.js';
import { inPattern } from '../conditions.js';

export interface Operators {
  /** H: square. */
  values: CoreMatrix;
  /** G: a column for each node. */
  fluxes: CoreMatrix;
  /** A column for each pattern. */
  load: CoreMatrix;
}

/** Points within the body: the centres of dual reciprocity, and then points at which the field is only wanted. */
export interface Interior {
  centres: readonly Point[];
  probes: readonly Point[];
}

interface Medium {
  frame: Frame;
  material: Material;
  patterns: number;
}

/** A node is a centre unless it is nearer to the last one than this share of the longest weight. */
const CROWDED = 0.4;
const [INTERPOLANT, PARTICULAR, PARTICULAR_SLOPE] = [0, 1, 2];

/** out = A·diag(a) + B·diag(b) */
export function blendColumns(
  out: CoreMatrix,
  first: CoreMatrix,
  a: CoreArray,
  second: CoreMatrix,
  b: CoreArray,
): CoreMatrix {
  kernels().blendColumns(
    out.pointer,
    out.stride,
    first.pointer,
    first.stride,
    a.pointer,
    second.pointer,
    second.stride,
    b.pointer,
    out.rows,
    out.columns,
  );
  return out;
}

/** Graded elements put nodes so close together that they could not all be interpolated. */
function spacedNodes({ nodes }: BoundaryGrid): number[] {
  const least = CROWDED * nodes.reduce((most, { weight }) => Math.max(most, weight), 0);
  const kept: number[] = [];
  let loopStart = 0;
  nodes.forEach(({ loop, point }, index) => {
    if (loop !== nodes[index - 1]?.loop) loopStart = index;
    const isClear = [loopStart, kept[kept.length - 1]].every(
      (other) => index === loopStart || distanceBetween(point, nodes[other].point) > least,
    );
    if (isClear) kept.push(index);
  });
  return kept;
}

/** The transpose of Ψ·F⁻¹, which takes a right side at the centres to its part of each equation. */
function reciprocityOf(
  scope: Scope,
  { values, fluxes }: Operators,
  targets: Targets,
  centres: Targets,
  normals: CoreArray,
): CoreMatrix {
  const count = centres.xs.length;
  const out = CoreMatrix.zeros(scope, count, values.rows);
  withScope((inner) => {
    const radial = (kind: number, { xs, ys }: Targets, rows: number): CoreMatrix => {
      const matrix = CoreMatrix.uninitialized(inner, rows, count);
      inner.kernels.reciprocityMatrix(
        matrix.pointer,
        kind,
        xs.pointer,
        ys.pointer,
        normals.pointer,
        rows,
        centres.xs.pointer,
        centres.ys.pointer,
        count,
      );
      return matrix;
    };
    addProduct(out, 1, radial(PARTICULAR, targets, values.rows), values, 'transpose', 'transpose');
    addProduct(out, -1, radial(PARTICULAR_SLOPE, targets, fluxes.columns), fluxes, 'transpose', 'transpose');
    CoreLu.factor(inner, radial(INTERPOLANT, centres, count)).solveInPlace(out);
  });
  return out;
}

/** Turns the operators of Laplace's equation for w into those of the graded material, for u and ∂w/∂n less its part in u. */
function addGrading(
  scope: Scope,
  operators: Operators,
  grid: BoundaryGrid,
  points: Point[],
  centreCount: number,
  targets: Targets,
  { frame, material, patterns }: Medium,
): void {
  const { values, fluxes, load } = operators;
  const count = grid.nodes.length;
  const centres = [...spacedNodes(grid), ...Array.from({ length: centreCount }, (_, index) => count + index)];
  const normals = grid.nodes.map(({ normal }) => frame.normal(normal).normal);
  const derivatives = points
    .slice(0, count + centreCount)
    .map((point, index) => material.derivativesAt(frame, point, normals[index]));
  const [reactions, sources] = [
    new Float64Array(centres.length),
    new Float64Array(centres.length * patterns),
  ];
  centres.forEach((index, centre) => {
    const [
      point,
      {
        gradient: [x, y],
        laplacian,
      },
    ] = [points[index], derivatives[index]];
    const [conductivity, area] = [frame.strength * material.conductivity(point), frame.size * frame.size];
    reactions[centre] =
      (area * material.absorption(point)) / conductivity + laplacian / 2 - (x * x + y * y) / 4;
    for (let pattern = 0; pattern < patterns; pattern++)
      sources[centre * patterns + pattern] =
        (-area * inPattern(material.sources, pattern)(point)) / Math.sqrt(conductivity);
  });

  const places = uploadTargets(
    scope,
    frame,
    centres.map((index) => points[index]),
  );
  const reciprocity = reciprocityOf(scope, operators, targets, places, scope.copyOf(normals.flat()));
  load.set(
    product(
      scope,
      reciprocity,
      CoreMatrix.over(scope.copyOf(sources), centres.length, patterns),
      'transpose',
    ),
  );
  const reaction = CoreMatrix.zeros(scope, values.rows, values.rows);
  reaction.scatterRows(scaleRows(reciprocity, scope.copyOf(reactions)), scope.integersOf(centres).pointer);
  const ones = scope.uninitialized(values.rows).fill(1);
  blendColumns(values, values, ones, reaction.clone(scope, 'transpose'), scope.clone(ones).fill(-1));
  const slopes = normals.map(
    ([x, y], index) => -(x * derivatives[index].gradient[0] + y * derivatives[index].gradient[1]) / 2,
  );
  const onWall = values.block(0, 0, values.rows, count);
  blendColumns(onWall, onWall, ones, fluxes, scope.copyOf(slopes));
}

export function operatorsOf(scope: Scope, grid: BoundaryGrid, interior: Interior, medium: Medium): Operators {
  const { frame, material, patterns } = medium;
  const points = [...grid.nodes.map(({ point }) => point), ...interior.centres, ...interior.probes];
  const [count, order] = [grid.nodes.length, points.length];
  const operators = {
    values: CoreMatrix.zeros(scope, order, order),
    // The kernels take one stride for both layers.
    fluxes: CoreMatrix.uninitialized(scope, order, order).block(0, 0, order, count),
    load: CoreMatrix.zeros(scope, order, patterns),
  };
  withScope((inner) => {
    const { values, fluxes } = operators;
    const targets = uploadTargets(inner, frame, points);
    grid.writeLayers(inner, frame, targets, fluxes, values);
    // A constant has no flux. That gives the diagonal without any curvature, and keeps points near a wall accurate.
    inner.kernels.balanceRows(values.pointer, values.stride, order);
    if (!material.isPlain)
      addGrading(inner, operators, grid, points, interior.centres.length, targets, medium);
    const roots = points.map((point) => Math.sqrt(frame.strength * material.conductivity(point)));
    scaleColumns(values, inner.copyOf(roots));
    scaleColumns(
      fluxes,
      inner.copyOf(grid.nodes.map(({ normal }, index) => 1 / (frame.normal(normal).stretch * roots[index]))),
    );
  });
  return operators;
}
