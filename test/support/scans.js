// The measured scans, with the geometry that their documentation gives.
import { readArrays } from 'wellposed/io';
import { dataBytes } from './data.js';
import { range, rowsOf } from './numbers.js';

export const readScan = (name) => readArrays(dataBytes(`ct/${name}`));
const rowsOfEntry = ({ shape: [rows, columns], data }) => rowsOf({ rows, columns, data });

/** Every `stride`-th view of the walnut, and its reference image turned the right way up. */
export async function walnut(stride = 1) {
  const sinogram = rowsOfEntry((await readScan('walnut_sinogram.npy')).data).map((cell) =>
    cell.filter((_, view) => view % stride === 0),
  );
  const geometry = {
    kind: 'fan',
    degrees: range(120 / stride, 3 * stride),
    cellWidth: 0.35,
    offset: 0.27,
    sourceDistance: 110,
    detectorDistance: 190,
  };
  const reference = rowsOfEntry((await readScan('walnut_reference.npy')).data)
    .reverse()
    .flat();
  return { problem: { sinogram, layout: 'cells-views', geometry }, reference };
}
