// The measured tanks of Kuopio, in centimetres, and measures of what is found in them.
import { circle, createMesh } from 'wellposed';
import { readArrays, readMesh } from 'wellposed/io';
import { dataBytes } from './data.js';
import { correlation, range } from './numbers.js';

const read = (name) => readArrays(dataBytes(`eit/${name}.mat`));
const scaled = ({ data }, factor) => ({
  rows: data.length / 2,
  columns: 2,
  data: data.map((x) => factor * x),
});

const once = (make) => {
  let made;
  return () => (made ??= make());
};

export const KTC_GRID = { rows: 256, columns: 256, pixelSize: 23 / 256 };

/** Each has its `patterns` with the baseline, its shape as a `disk` and as `meshed`, and the `voltagesOf` a file. */
export const ktc = once(async () => {
  const [{ Injref, Mpat, Uelref }, arrays] = [await read('ktc2023_ref'), await read('ktc2023_mesh_sparse')];
  return {
    patterns: { currents: Injref, measurements: Mpat, baseline: Uelref },
    disk: {
      domain: circle({ radius: 11.5 }),
      electrodes: { degrees: range(32, 11.25, 90), width: (11.5 * Math.PI) / 32 },
    },
    meshed: {
      mesh: createMesh({ nodes: scaled(arrays.g, 100), cells: arrays.H }),
      electrodes: range(32).map((index) => arrays[`elfaces.${index}`]),
    },
    voltagesOf: async (name) => (await read(`ktc2023_${name}`)).Uel,
    truthOf: async (name) => (await read(`ktc2023_${name}_truth`)).truth.data,
  };
});

export const kit4 = once(async () => {
  const { CurrentPattern, MeasPattern, Uel } = await read('kit4_datamat_1_0');
  const mesh = await readMesh(dataBytes('mesh/KIT4_mesh_coarse.msh'));
  return {
    patterns: { currents: CurrentPattern, measurements: MeasPattern, baseline: Uel },
    disk: { domain: circle({ radius: 14 }), electrodes: { degrees: range(16, -22.5, 90), width: 2.5 } },
    meshed: {
      mesh: { ...mesh, nodes: scaled(mesh.nodes, 14) },
      electrodes: range(16, 1, 1).map((number) => `Elektrode${number}`),
    },
    voltagesOf: async (name) => (await read(`kit4_datamat_${name}`)).Uel,
  };
});

export const distance = ([x, y], [u, v]) => Math.hypot(x - u, y - v);

export const pixelsOf = ({ rows, columns, pixelSize, center: [x, y] = [0, 0] }) =>
  range(rows * columns).map((pixel) => [
    x + pixelSize * ((pixel % columns) - (columns - 1) / 2),
    y - pixelSize * (Math.floor(pixel / columns) - (rows - 1) / 2),
  ]);

export function meanOf(points, weights = points.map(() => 1)) {
  const total = weights.reduce((sum, weight) => sum + weight);
  return [0, 1].map(
    (axis) => points.reduce((sum, point, index) => sum + weights[index] * point[axis], 0) / total,
  );
}

function isWithin(corners, [x, y]) {
  let isInside = false;
  for (let index = 0, last = corners.at(-1); index < corners.length; last = corners[index++]) {
    const [u, v] = corners[index];
    if (v > y !== last[1] > y && x < u + ((y - v) * (last[0] - u)) / (last[1] - v)) isInside = !isInside;
  }
  return isInside;
}

/** The intersection over the union of a void and the pixels that are truly in it. */
export function overlap({ curve }, pixels, isTrue) {
  const marks = pixels.map(
    (point, pixel) => Number(isWithin(curve.points, point)) + Number(isTrue(point, pixel)),
  );
  return marks.filter((mark) => mark === 2).length / marks.filter((mark) => mark > 0).length;
}

/** Pearson's, over the pixels within the body. */
export function imageCorrelation({ image: { data }, grid }, truthAt) {
  const pixels = pixelsOf(grid);
  const inside = range(data.length).filter((pixel) => !Number.isNaN(data[pixel]));
  return correlation(
    inside.map((pixel) => data[pixel]),
    inside.map((pixel) => truthAt(pixels[pixel], pixel)),
  );
}

/** The connected regions of one sign above a third of the largest magnitude. */
export function blobsOf({ image: { columns, data }, grid }) {
  const level = data.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) / 3;
  const [signs, pixels, blobs] = [
    data.map((value) => (Math.abs(value) > level ? Math.sign(value) : 0)),
    pixelsOf(grid),
    [],
  ];
  signs.forEach((sign, first) => {
    if (sign === 0) return;
    const members = new Set([first]);
    for (const pixel of members) {
      signs[pixel] = 0;
      for (const next of [pixel - 1, pixel + 1, pixel - columns, pixel + columns])
        if (signs[next] === sign && Math.abs((next % columns) - (pixel % columns)) <= 1) members.add(next);
    }
    const own = [...members];
    blobs.push({
      sign,
      centroid: meanOf(
        own.map((pixel) => pixels[pixel]),
        own.map((pixel) => Math.abs(data[pixel])),
      ),
    });
  });
  return blobs;
}
