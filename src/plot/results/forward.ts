import { farField } from '../../discretization/mfs/far-field.js';
import type { Equation, Field } from '../../discretization/mfs/field.js';
import { cos, sin } from '../../numerics/elementary.js';
import type { ForwardResult, MeasuredResult, Measurements } from '../../solvers/forward/types.js';
import { extremesOf } from '../chart/scale.js';
import { counting, plotCurves } from '../curves.js';
import { plotField } from '../field.js';
import { readSource } from '../field-source.js';
import type { Figure } from '../figure.js';
import { logIfAnyPositive } from '../regularization.js';
import type { FieldOptions, FitData } from '../types.js';
import { fitPanels } from './parts.js';

type Result = ForwardResult<Equation> | MeasuredResult<Equation>;

/** Nulls of the far field are cut off this far below its peak. */
const DEEPEST_DECIBELS = 60;

/** The fit to any readings, or else how the misfit fell as sources were added. */
function qualityPanels(problem: object, result: Result): Figure[] {
  if ('fitted' in result) return fitPanels(problem as Measurements<FitData['readings']>, result.fitted);
  if (result.history.length < 2) return [];
  const y = Float64Array.from(result.history, ({ residual }) => (Number.isFinite(residual) ? residual : NaN));
  const series = { x: result.history.map(({ sources }) => sources), y, style: 'points' } as const;
  return [
    plotCurves(series, {
      title: 'Refinement',
      xLabel: 'sources',
      yLabel: 'relative misfit',
      yScale: logIfAnyPositive(y),
    }),
  ];
}

/** Round the plane of the field's own panel. */
function farFieldPanel(field: Field<'helmholtz'>): Figure {
  const isInSpace = readSource(field, {}).bounds.length === 3;
  const degrees = counting(721).map((step) => step / 2 - 180);
  const directions = Array.from(degrees, (angle) => {
    const [across, up] = [cos((angle * Math.PI) / 180), sin((angle * Math.PI) / 180)];
    return isInSpace ? [across, 0, up] : [across, up];
  });
  const { targetStrength } = farField(field, directions);
  const floor = (extremesOf([targetStrength])?.[1] ?? NaN) - DEEPEST_DECIBELS;
  return plotCurves(
    { x: degrees, y: targetStrength.map((level) => Math.max(level, floor)) },
    {
      title: 'Far field',
      xLabel: `degrees from x towards ${isInSpace ? 'z' : 'y'}`,
      yLabel: 'level, dB',
      xRange: [-180, 180],
    },
  );
}

const fieldPanels =
  (...views: FieldOptions[]) =>
  (problem: object, result: Result): Figure[] => [
    ...views.map((view) => plotField(result.field, view)),
    ...qualityPanels(problem, result),
  ];

export const potentialPanels = fieldPanels({ title: 'Potential in a section', contours: 10 });
export const elasticityPanels = fieldPanels({ title: 'Stress in a section', quantity: 'von-mises' });
export const biharmonicPanels = fieldPanels({ title: 'Field', contours: 12 });
export const interiorPanels = fieldPanels({ title: 'Field' });

export function exteriorPanels(problem: object, result: Result): Figure[] {
  const total = result.field.incident.length > 0;
  const [near, ...rest] = fieldPanels({ title: total ? 'Total field' : 'Radiated field', total })(
    problem,
    result,
  );
  return [near, farFieldPanel(result.field as Field<'helmholtz'>), ...rest];
}
