// The parts of the schema that no type states: how JSON spells arrays, files and functions.

/** @typedef {Record<string, unknown>} Schema */

/** @param {string} name */
export const reference = (name) => ({ $ref: `#/definitions/${name}` });

/**
 * @param {Record<string, Schema>} properties
 * @param {string[]} required
 */
const fields = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

const count = { type: 'integer', minimum: 0 };
const nonFinite = { enum: ['NaN', 'Infinity', '-Infinity'] };
const column = { description: 'A header, or a number from 0.', anyOf: [{ type: 'string' }, count] };

/** @type {Record<string, Schema>} */
export const ARRAY_DEFINITIONS = {
  number: { anyOf: [{ type: 'number' }, fields({ type: { const: 'number' }, value: nonFinite })] },
  formula: fields({
    formula: {
      description:
        'Of x, y, z, the normal nx, ny, nz, and the time t, such as "exp(-y / 10)". A list makes a vector.',
      anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }],
    },
  }),
  file: fields(
    {
      file: { description: 'A table, an array, a mesh or JSON, relative to this file.', type: 'string' },
      column,
      columns: { description: 'A column of the matrix for each.', type: 'array', items: column },
      variable: { description: 'Its dotted name, in a file that holds several.', type: 'string' },
      transpose: { description: 'Makes a row of each column.', type: 'boolean' },
      delimiter: { enum: [',', ';', '|', '\t', ' '] },
      decimal: { enum: ['.', ','] },
      skipLines: { description: 'The lines before the first row of data.', ...count },
      headerLine: { description: 'The line that names the columns, from 1.', ...count },
      lastLine: { description: 'The last line of data, from 1.', ...count },
      missing: { description: 'Further marks of a missing reading.', type: 'array' },
      skipColumns: { type: 'array', items: count },
      emptyRows: { enum: ['skip', 'missing'] },
    },
    ['file'],
  ),
  array: {
    anyOf: [
      { type: 'array', items: { anyOf: [reference('number'), reference('array')] } },
      reference('file'),
      fields({
        type: { type: 'string' },
        values: { type: 'array', items: { anyOf: [{ type: 'number' }, nonFinite] } },
      }),
      fields({ rows: count, columns: count, data: reference('array') }),
      fields({ shape: { type: 'array', items: count }, data: reference('array') }),
    ],
  },
};

/**
 * Whether an object type is one of the forms of a dense array, or callbacks that stand for one.
 * @param {string[]} names
 */
export const isArrayForm = (names) =>
  names.includes('to1DArray') ||
  names.includes('adjoint') ||
  (names.includes('data') && names.every((name) => ['rows', 'columns', 'shape', 'data'].includes(name)));

/**
 * The types of curves are those that come back, with every default filled in.
 * @type {Record<string, { optional: string[], more?: Record<string, Schema> }>}
 */
export const CURVE_DEFAULTS = {
  Circle: { optional: ['center'] },
  Ellipse: { optional: ['center', 'degrees'] },
  Arc: { optional: ['center', 'semiAxes'], more: { radius: reference('number') } },
  Polygon: { optional: ['closed'] },
  SampledCurve: { optional: ['closed'] },
};
