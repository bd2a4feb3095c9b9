// Scalars, vectors and tensors on points or cells, with the components that ParaView expects.
import { formatShape, sameShape, sizeOf, toDense } from '../../common/arrays.js';
import { checkFields, isRecord } from '../../common/checks.js';
import { describe, invalidInput, unexpected } from '../../common/errors.js';
import { inSpace } from './geometry.js';

export interface Field {
  name: string;
  components: number;
  data: Float64Array;
}

/** Each with its two places in a row-major 3×3 tensor. */
const TENSOR_PLACES = { xx: [0, 0], xy: [1, 3], yy: [4, 4], xz: [2, 6], yz: [5, 7], zz: [8, 8] };

/** The shape of one point's or cell's value. The places may be laid out as the grid is, or in one list. */
function valueShape(path: string, shape: number[], layout: number[], place: string): number[] {
  const count = sizeOf(layout);
  const axes = [layout, [count], [1, count]].find((start) => sameShape(shape.slice(0, start.length), start));
  if (axes && sizeOf(shape) > 0) return shape.slice(axes.length).filter((extent) => extent !== 1);
  throw invalidInput(
    `${path} has size ${formatShape(shape)}; expected a value or a row for each of the ${count} ${place}`,
  );
}

function arrayField(path: string, value: unknown, layout: number[], place: string): Omit<Field, 'name'> {
  const { shape, data } = toDense(path, value);
  const each = valueShape(path, shape, layout, place);
  const rows = sizeOf(layout);
  if (sameShape(each, [2])) return { components: 3, data: inSpace({ rows, columns: 2, data }) };
  if (!sameShape(each, [2, 2])) return { components: sizeOf(each), data };
  const tensors = new Float64Array(9 * rows);
  data.forEach((entry, index) => (tensors[9 * (index >> 2) + 3 * ((index >> 1) & 1) + (index & 1)] = entry));
  return { components: 9, data: tensors };
}

function symmetricTensor(
  path: string,
  parts: Record<string, unknown>,
  layout: number[],
  place: string,
): Float64Array {
  checkFields(path, parts, Object.keys(TENSOR_PLACES));
  const tensors = new Float64Array(9 * sizeOf(layout));
  for (const [key, [first, second]] of Object.entries(TENSOR_PLACES)) {
    if (key.endsWith('z') && parts[key] === undefined) continue;
    const { components, data } = arrayField(`${path}.${key}`, parts[key], layout, place);
    if (components > 1)
      throw invalidInput(`${path}.${key} has several columns; expected one number for each of the ${place}`);
    data.forEach((entry, index) => (tensors[9 * index + first] = tensors[9 * index + second] = entry));
  }
  return tensors;
}

/** `place` is `'points'` or `'cells'`. A complex field becomes `name.re` and `name.im`. */
export function readFields(group: string, given: unknown = {}, layout: number[], place: string): Field[] {
  if (!isRecord(given)) throw unexpected(group, given, 'an object with an array for each name');
  return Object.entries(given).flatMap(([name, value]): Field[] => {
    if (value === undefined) return [];
    // XML can hold neither control characters nor half of a surrogate pair.
    if (name === '' || /[\p{Cc}\p{Cs}\ufffe\uffff]/u.test(name))
      throw invalidInput(`${group} has the name ${describe(JSON.stringify(name))}; expected printable text`);
    const path = `${group}.${name}`;
    if (isRecord(value) && 'xx' in value)
      return [{ name, components: 9, data: symmetricTensor(path, value, layout, place) }];
    if (!isRecord(value) || !('re' in value)) return [{ name, ...arrayField(path, value, layout, place) }];
    return ['re', 'im'].map((part) => {
      const array =
        'shape' in value || 'rows' in value
          ? { shape: value.shape, rows: value.rows, columns: value.columns, data: value[part] }
          : value[part];
      return { name: `${name}.${part}`, ...arrayField(`${path}.${part}`, array, layout, place) };
    });
  });
}
