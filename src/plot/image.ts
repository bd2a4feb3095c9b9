import { toMatrix } from '../common/arrays.js';
import { checkChoice, checkFields } from '../common/checks.js';
import type { MatrixInput } from '../common/shapes.js';
import { drawChart } from './chart/chart.js';
import { colorsOf } from './chart/colors.js';
import type { Figure } from './figure.js';
import { refuseInfinite, withDefaults } from './input.js';
import { chartOfMap, MAP_OPTIONS, readColorWish, readExtent } from './map.js';
import type { ImageOptions } from './types.js';

/** A matrix whose row 0 is its top, with a colour bar. NaN is left blank. Without an extent, the axes count pixels. */
export function plotImage(image: MatrixInput, options: ImageOptions = {}): Figure {
  const values = toMatrix('image', image);
  refuseInfinite('image', values.data, values.columns);
  const names = [...MAP_OPTIONS, 'aspect'];
  const isWhole = checkFields('options', options, names).extent === undefined;
  const counted: ImageOptions = {
    extent: [-0.5, values.columns - 0.5, values.rows - 0.5, -0.5],
    xLabel: 'column',
    yLabel: 'row',
  };
  const wishes = withDefaults(options, names, isWhole ? counted : {});
  const colors = colorsOf(values.data, readColorWish(wishes));
  const chart = chartOfMap({ values, extent: readExtent(wishes.extent), colors, isSmooth: false }, wishes);
  if (wishes.aspect !== undefined)
    chart.isToScale = checkChoice('options.aspect', wishes.aspect, ['equal', 'free']) === 'equal';
  return drawChart({ ...chart, x: { ...chart.x, isWhole }, y: { ...chart.y, isWhole } });
}
