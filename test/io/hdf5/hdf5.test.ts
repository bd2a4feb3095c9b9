import { describe, expect, test } from 'vitest';
import {
  complexRamp,
  expectRefusal,
  fixture,
  ramp,
  readFixture,
  real,
  text,
  unsupported,
} from '../support.js';

describe.each(['earliest', 'latest'])("h5py with libver='%s'", async (libver) => {
  const entries = await readFixture(`${libver}.h5`);

  test.each([
    'contiguous',
    'compact',
    'single',
    'implicit',
    'fixed',
    'extensible',
    'tree',
    'lzf',
    'named',
    'soft',
  ])('%s dataset', (name) => expect(entries[`ramps.${name}`]).toEqual(ramp([3, 5, 7])));

  test('a group of many members', () => {
    for (let index = 0; index < 40; index++) expect(entries[`many.member-${index}`].shape).toEqual([3, 5, 7]);
  });

  test.each(['paged', 'growing'])('unwritten chunks of %s hold the fill value', (name) => {
    const { data } = entries[name];
    expect([data[300], data.at(-2)]).toEqual([5, 6]);
    expect(data.filter((value) => value !== -1)).toHaveLength(2);
  });

  test('other types', () => {
    expect(entries).toMatchObject({
      complex: complexRamp([2, 3]),
      flags: real([2], [1, 0]),
      scalar: real([], [2.5]),
      unwritten: real([2], [NaN, NaN]),
      title: text('µ-CT'),
      'names.0': text('left'),
      'names.1': text('up'),
    });
  });

  test('what is not read is reported', () => {
    expect(entries).toMatchObject({
      record: unsupported(/compound/),
      scaled: unsupported(/scaleoffset/),
      dangling: unsupported(/leads to nothing/),
      outside: unsupported(/another HDF5 file/),
      'a.loop': unsupported(/contains it/),
    });
  });

  test('no name hides another', () => {
    const names = ['a.b', 'a.b#2', '__proto__'];
    expect(names.map((name) => Object.getOwnPropertyDescriptor(entries, name).value.data[0])).toEqual([
      1, 2, 3,
    ]);
  });

  test('an altered chunk fails its checksum', () => {
    const bytes = fixture(`small-${libver}.h5`);
    bytes[Buffer.from(bytes).indexOf(Uint8Array.from(ramp([12]).data))] ^= 1;
    return expectRefusal(bytes, /Fletcher-32/);
  });
});
