// The answer within each solver's result, as the formats for tables and fields hold it.
import type { Warning } from '../common/errors.js';
import type { Matrix } from '../common/shapes.js';
import { evaluate } from '../discretization/evaluate.js';
import type { MeshField } from '../discretization/fem/types.js';
import type { Field } from '../discretization/mfs/field.js';
import type { Grid } from '../discretization/rays/geometry.js';
import { checkGrid } from '../discretization/rays/grid.js';
import type { ProjectorInput } from '../discretization/rays/operator-input.js';
import { checkScan } from '../discretization/rays/scan.js';
import type { ProblemFile, ResultFile, SolverName } from '../solvers/problem-types.js';
import { columnsOf, partsOf, type Sheet, tableOf } from './columns.js';
import { fieldAt, fieldOnGrid } from './field-sheet.js';

/** The solvers whose answer can be read at any points. */
export const hasField = (solver: SolverName): boolean =>
  solver.startsWith('solve') ||
  ['findVoids', 'findBiharmonicBoundary', 'recoverConductivity', 'imageFromElectrodes'].includes(solver);

const extentOf = ({ rows, columns, pixelSize }: Grid): number[] =>
  [-columns, columns, -rows, rows].map((count) => (count * pixelSize) / 2);

function meshSheet(
  fields: Record<string, MeshField>,
  at: Matrix | undefined,
  warn: (warning: Warning) => void,
): Sheet {
  const [{ mesh, isContinuous }] = Object.values(fields);
  const each = (read: (field: MeshField, index: number) => Float64Array): Sheet['columns'] =>
    Object.fromEntries(Object.entries(fields).map(([name, field], index) => [name, read(field, index)]));
  if (at) {
    const read = (field: MeshField, index: number): Float64Array => {
      const { value, warnings } = evaluate(field, at);
      if (index === 0) warnings.forEach(warn);
      return value;
    };
    return { points: at, columns: each(read) };
  }
  if (isContinuous)
    return { points: mesh.nodes, mesh, columns: each(({ values }) => values.subarray(0, mesh.nodes.rows)) };
  // A field that jumps has its own nodes in each cell.
  const nodes = tableOf(
    Object.values(columnsOf(mesh.nodes)).map((axis) => Float64Array.from(mesh.cells, (node) => axis[node])),
  );
  return {
    points: nodes,
    mesh: { nodes, cells: mesh.cells.map((_, index) => index) },
    columns: each(({ values }) => values),
  };
}

export function sheetOf(
  { problem }: ProblemFile,
  { solver, result }: ResultFile,
  at: Matrix | undefined,
  warn: (warning: Warning) => void,
): Sheet {
  if (solver === 'recoverConductivity') {
    const sheet = meshSheet(result.tensor, at, warn);
    return at
      ? sheet
      : { ...sheet, columns: { ...sheet.columns, ...result.eigenvalues, degrees: result.degrees } };
  }
  if (solver === 'imageFromElectrodes') return meshSheet({ change: result.field }, at, warn);
  if (at && 'field' in result) return fieldAt(result.field as Field, at, warn);
  switch (solver) {
    case 'reconstruct':
      return { images: [result.image], extent: extentOf(result.grid), columns: {} };
    case 'reconstructStack': {
      const [images, { grid }] = [result.slices.map(({ image }) => image), result.slices[0]];
      return {
        images,
        extent: [...extentOf(grid), ...(images.length > 1 ? [0, images.length * grid.pixelSize] : [])],
        columns: {},
      };
    }
    case 'recoverRobinProfile':
    case 'recoverRobinGraded': {
      const { points, positions, coefficient, std, detectionLimit } = result;
      return {
        points,
        columns: { position: positions, coefficient, std, 'detection limit': detectionLimit },
      };
    }
    case 'variationalBayes':
    case 'expectationPropagation':
    case 'layeredGaussian': {
      const { shape, operator } = problem as { shape?: number[]; operator?: ProjectorInput };
      const grid = operator?.geometry && checkGrid(operator.grid, checkScan(operator.geometry));
      const columns: Sheet['columns'] =
        'solution' in result
          ? { solution: result.solution }
          : { mean: result.mean, std: result.std, lower: result.lower, upper: result.upper };
      if ('lengthScale' in result) columns['length scale'] = result.lengthScale;
      if ('points' in result) return { points: result.points as Matrix, columns };
      const own = 'shape' in result ? result.shape : (shape ?? (grid && [grid.rows, grid.columns]));
      if (own && own.length > 1) return { shape: own, extent: grid && extentOf(grid), columns };
      return {
        columns: { index: Float64Array.from(Object.values(columns)[0], (_, index) => index), ...columns },
      };
    }
    case 'recoverRobinPatches': {
      const { patches, coefficient, std } = result;
      const points = tableOf([0, 1].map((axis) => patches.map(({ centroid }) => centroid.point[axis])));
      return {
        points,
        columns: { from: patches.map(({ from }) => from), to: patches.map(({ to }) => to), coefficient, std },
      };
    }
    case 'recoverReactionRate':
      return { columns: { time: result.times, rate: result.rate, std: result.std } };
    case 'findWallLoss': {
      const { boundary, positions, displacement, std, detectionLimit } = result;
      return {
        points: boundary,
        columns: { position: positions, displacement, std, 'detection limit': detectionLimit },
      };
    }
    case 'findPolygonalBoundary': {
      const [long, short] = [0, 1].map((axis) =>
        result.vertexErrors.map(({ ellipse }) => ellipse.semiAxes[axis]),
      );
      const degrees = result.vertexErrors.map(({ ellipse }) => ellipse.degrees);
      return { points: result.vertices, columns: { 'std along': long, 'std across': short, degrees } };
    }
    case 'findBiharmonicBoundary': {
      const { points, positions, std, lower, upper, found } = result;
      return { points, columns: { position: positions, std, lower, upper, found } };
    }
    case 'findVoids': {
      const { voids } = result;
      const data = Float64Array.from(voids.flatMap(({ points }) => [...points.data]));
      const numbers = voids.flatMap(({ points }, index) => Array<number>(points.rows).fill(index));
      return {
        points: { rows: numbers.length, columns: 2, data },
        columns: { void: numbers, std: voids.flatMap(({ std }) => [...std.points]) },
      };
    }
    case 'solveLaplaceCauchy':
    case 'solveHelmholtzCauchy': {
      const { points, value, normalDerivative, flux, std } = result.wall;
      const columns = {
        ...partsOf('value', value),
        'value std': std.value,
        ...partsOf('normal derivative', normalDerivative),
        'normal derivative std': std.normalDerivative,
        ...(flux && std.flux && { ...partsOf('flux', flux), 'flux std': std.flux }),
      };
      return { points, columns };
    }
    default:
      return fieldOnGrid(result.field, warn);
  }
}
