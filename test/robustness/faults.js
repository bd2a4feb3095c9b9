// Every way to spoil one part of a valid call. A fault is `{ path, kind, value }`.

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const isRecord = (value) => typeof value === 'object' && value !== null && !isList(value);

export const UNKNOWN = 'zzzzzzzzzzzzzzzz';
export const THROWN = new Error('from a callback');

const numberFaults = { NaN: NaN, Infinity: Infinity };
const sizeFaults = { negative: -3, zero: 0, absurd: 1e12 };
const faultsOf = (path, values) => Object.entries(values).map(([kind, value]) => ({ path, kind, value }));

/** For a field that the call leaves out, whose type is not known. */
export const faultsOfOptional = (path) =>
  faultsOf(path, { ...numberFaults, ...sizeFaults, type: Symbol('wrong') });

/** Of a value and all that it holds. A list stands for its entries by its first. */
export function faultsIn(value, path) {
  const wrongType = faultsOf(path, { type: Symbol('wrong'), text: 'text' });
  if (typeof value === 'number') {
    const isEntry = typeof path.at(-1) === 'number' && !Number.isInteger(value);
    return [...wrongType, ...faultsOf(path, isEntry ? numberFaults : { ...numberFaults, ...sizeFaults })];
  }
  if (typeof value === 'function')
    return [
      ...wrongType,
      ...faultsOf(path, {
        throws: () => {
          throw THROWN;
        },
        'gives NaN': () => NaN,
        'gives nothing': () => undefined,
      }),
      { path, kind: 'calls back', value },
    ];
  if (isList(value)) {
    if (value.length === 0) return wrongType;
    const lengths = faultsOf(path, {
      empty: value.slice(0, 0),
      ...(value.length > 1 && { short: value.slice(0, -1) }),
    });
    return [
      ...wrongType,
      ...lengths,
      ...(value instanceof Uint8Array ? [] : faultsIn(value[0], [...path, 0])),
    ];
  }
  if (!isRecord(value)) return wrongType;
  const fields = Object.entries(value).filter(([, own]) => own !== undefined);
  return [
    ...wrongType,
    { path, kind: 'null', value: null },
    { path, kind: 'unknown field', value: { ...value, [UNKNOWN]: 1 } },
    ...fields.flatMap(([key, own]) => faultsIn(own, [...path, key])),
  ];
}

/** A copy with one part replaced. */
export function replaced(whole, [key, ...rest], value) {
  if (key === undefined) return value;
  return Object.assign(isList(whole) ? Array.from(whole) : { ...whole }, {
    [key]: replaced(whole[key], rest, value),
  });
}
