// Files written by other people's software, against the values that NumPy and SciPy give.
import { describe, expect, test } from 'vitest';
import { readArrays } from '../../src/io/index.js';
import { dataBytes, hasData } from '../support/data.js';
import { real, text } from './support.js';

const read = (path) => readArrays(dataBytes(path));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const weighted = (values) => values.reduce((total, value, index) => total + (index + 1) * value, 0);
const expectNear = (actual, expected, tolerance = 1e-9) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));

function densify({ rows, columns, rowStarts, columnIndices, values }) {
  const data = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
      data[row * columns + columnIndices[at]] = values[at];
  }
  return { shape: [rows, columns], data };
}

describe.skipIf(!hasData)('third-party files', () => {
  test.each([
    ['formats/testdouble_7.4_GLNX86.mat', 'testdouble', [1, 9], 28.27433388, 188.4955592],
    ['formats/test3dmatrix_6.1_SOL2.mat', 'test3dmatrix', [2, 3, 4], 300, 4130],
    ['formats/testsparse_7.4_GLNX86.mat', 'testsparse', [3, 5], 20, 100],
    ['formats/teststruct_7.4_GLNX86.mat', 'teststruct.doublefield', [1, 3], 7.274088044, 16.27555518],
    ['formats/testmatrix_4.2c_SOL2.mat', 'testmatrix', [3, 5], 20, 100],
    ['formats/testhdf5_7.4_GLNX86.mat', 'testdouble', [1, 9], 28.27433388, 188.4955592],
    ['formats/example_f64_big_endian_fortran.npy', 'data', [2, 3, 4], 276, 4600],
    ['formats/example_f64_little_endian_standard.npy', 'data', [2, 3, 4], 276, 4600],
    ['formats/data_float32_2x3_forder.npy', 'data', [2, 3], 15, 65],
    ['formats/data_float64_forder.npz', 'arr0', [2, 3], 15, 65],
    ['formats/data_float64_forder.npz', 'arr1', [6, 1], 15, 70],
    ['formats/minisblack-1c-16b.tiff', 'data', [151, 157], 733126239, 8.400633649e12],
    ['formats/seq-1c-16b-lzw-68f373a0.tiff', 'data', [16, 16], 32640, 5592320],
    ['formats/seq-1c-16b-tiled-68f373a0.tiff', 'data', [16, 16], 32640, 5592320],
    ['formats/gradient-1c-32b-float.tiff', 'data', [1, 256], 128.0319211, 21909.24172],
    ['formats/predictor-3-gray-f32.tif', 'data', [200, 200], 20008.27932, 399908663.9],
    ['ct/walnut_sinogram.npy', 'data', [328, 120], 938094107],
    ['ct/walnut_reference.npy', 'data', [328, 328], 1252291162],
    ['ct/htc2022_ta_truth.npz', 'truth', [512, 512], 143845],
    ['ct/htc2022_td_truth.npz', 'truth', [512, 512], 156126],
    ['ct/tooth.h5', 'exchange.data', [181, 2, 640], 4749233396.5],
    ['ct/neutron_sinogram_360.tif', 'data', [459, 503], 7583059078],
    ['emission/pet_mmr_counts.npz', 'prompts', [252, 344], 146131],
    ['emission/pet_mmr_counts.npz', 'delayeds', [252, 344], 23473],
    ['emission/pet_mmr_counts.npz', 'live', [252, 344], 68516],
    ['emission/spect_simset_row32.npy', 'data', [120, 128], 638641.4076],
  ])('%s: %s', async (path, name, shape, total, moment?) => {
    const entry = (await read(path))[name];
    const array = entry.kind === 'sparse' ? densify(entry) : entry;
    expect(array.shape).toEqual(shape);
    expectNear(sum(array.data), total);
    if (moment !== undefined) expectNear(weighted(array.data), moment);
  });

  test.each([
    ['teststruct_7.4_GLNX86.mat', 'teststruct.complexfield', 16.27555518, 16.27555518],
    ['testcomplex_6.5.1_GLNX86.mat', 'testcomplex', 5, -9.656854249],
    ['example_c64_little_endian_fortran.npy', 'data', 4600, -4600],
  ])('complex %s', async (path, name, re, im) => {
    const entry = (await read(`formats/${path}`))[name];
    expectNear(weighted(entry.re), re);
    expectNear(weighted(entry.im), im);
  });

  test('text and non-finite values', async () => {
    const struct = await read('formats/teststruct_7.4_GLNX86.mat');
    expect(struct['teststruct.stringfield']).toEqual(text('Rats live on no evil star.'));
    expect((await read('formats/nans_inf.npy')).data).toEqual(real([4], [NaN, -Infinity, 0, Infinity]));
  });

  test.each([
    ['ta_60deg', 121, 0, 90397.81938],
    ['ta_90deg', 181, 0, 135079.0775],
    ['ta_30deg_v73', 61, 299, 45222.36828],
    ['td_30deg_a', 61, 302, 50086.26214],
    ['td_30deg_b', 61, 92, 50206.12477],
  ])('Helsinki scan %s', async (name, views, firstAngle, total) => {
    const scan = await read(`ct/htc2022_${name}.mat`);
    expect(scan['CtDataLimited.sinogram'].shape).toEqual([views, 560]);
    expectNear(sum(scan['CtDataLimited.sinogram'].data), total);
    const angles = Float64Array.from({ length: views }, (_, view) => firstAngle + view / 2);
    expect(scan['CtDataLimited.parameters.angles'].data).toEqual(angles);
    expect(scan['CtDataLimited.parameters.distanceSourceOrigin']).toEqual(real([1, 1], [410.66]));
    expect(scan['CtDataLimited.parameters.geometryType']).toEqual(text('Cone'));
  });

  test.each([
    ['walnut_sinogram.png', 'walnut_sinogram.npy', ''],
    ['walnut_reference.png', 'walnut_reference.npy', ''],
    ['tooth.h5', 'tooth.npz', 'exchange.'],
  ])('%s equals %s', async (first, second, prefix) => {
    const entries = await read(`ct/${first}`);
    for (const [name, { shape, data }] of Object.entries(await read(`ct/${second}`))) {
      expect(entries[prefix + name].shape).toEqual(shape);
      expect(Buffer.from(entries[prefix + name].data.buffer).equals(Buffer.from(data.buffer))).toBe(true);
    }
  });

  test.each([
    ['kit4_datamat_1_0', 'Uel', 13.801521, 0],
    ['kit4_datamat_4_4', 'Uel', 13.846867, 0],
    ['ktc2023_ref', 'Uelref', 21.304484, 0],
    ['ktc2023_train1', 'Uel', 21.480975, 0],
    ['ktc2023_level4_2', 'Uel', 17.258011, 1156],
  ])('tank %s', async (file, name, norm, missing) => {
    const { data } = (await read(`eit/${file}.mat`))[name];
    expect(data.filter(Number.isNaN)).toHaveLength(missing);
    expectNear(Math.hypot(...data.filter(Number.isFinite)), norm, 1e-7);
  });

  test('a mesh with cells and large struct arrays', async () => {
    const mesh = await read('eit/ktc2023_mesh_sparse.mat');
    expect([mesh.g.shape, mesh.H.shape]).toEqual([
      [1602, 2],
      [3073, 3],
    ]);
    expect(Object.keys(mesh).filter((name) => name.startsWith('elfaces.'))).toHaveLength(32);
  });
});
