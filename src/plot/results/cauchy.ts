import type { ComplexVector } from '../../common/shapes.js';
import type {
  HelmholtzCauchyProblem,
  HelmholtzCauchyResult,
  LaplaceCauchyProblem,
  LaplaceCauchyResult,
} from '../../solvers/cauchy/types.js';
import { plotCurves } from '../curves.js';
import { plotField } from '../field.js';
import type { Figure } from '../figure.js';
import { fitPanels, sensorsOf, startOf, Wall, WALL_LABEL } from './parts.js';

function alongWall(
  wall: Wall,
  values: Float64Array | ComplexVector,
  std: Float64Array,
  title: string,
  yLabel: string,
): Figure {
  const options = { title, xLabel: WALL_LABEL, yLabel };
  if (!('re' in values)) return plotCurves({ ...wall.profile(values, std), role: 'estimate' }, options);
  return plotCurves(
    [
      { ...wall.profile(values.re, std), label: 'real part', bandLabel: '95 % band' },
      { ...wall.profile(values.im, std), label: 'imaginary part' },
    ],
    options,
  );
}

export function cauchyPanels(
  problem: LaplaceCauchyProblem | HelmholtzCauchyProblem,
  { wall: hidden, field, fitted }: LaplaceCauchyResult | HelmholtzCauchyResult,
): Figure[] {
  const wall = new Wall(hidden.points);
  const { value, normalDerivative, flux, std } = hidden;
  return [
    alongWall(wall, value, std.value, 'Value on the hidden wall', 'value'),
    flux && std.flux
      ? alongWall(wall, flux, std.flux, 'Flux through the hidden wall', 'flux')
      : alongWall(
          wall,
          normalDerivative,
          std.normalDerivative,
          'Slope at the hidden wall',
          'normal derivative',
        ),
    plotField(field, { title: 'Field', shapes: [...sensorsOf(problem), startOf(hidden.points)] }),
    ...fitPanels(problem, fitted),
  ];
}
