import { get, getPair, set, setPair } from '../access';

const TILE = 16;

/** out[j][i] = x[i][j] for a rows × columns matrix x. Strides are between rows; the two must not overlap. */
export function transpose(out: usize, outStride: i32, x: usize, stride: i32, rows: i32, columns: i32): void {
  const evenRows = rows & ~1;
  for (let top = 0; top < evenRows; top += TILE) {
    const bottom = min(top + TILE, evenRows);
    let j = 0;
    for (; j + 1 < columns; j += 2) {
      for (let i = top; i < bottom; i += 2) {
        const upper = getPair(x, i * stride + j);
        const lower = getPair(x, (i + 1) * stride + j);
        setPair(out, j * outStride + i, v128.shuffle<f64>(upper, lower, 0, 2));
        setPair(out, (j + 1) * outStride + i, v128.shuffle<f64>(upper, lower, 1, 3));
      }
    }
    if (j < columns) for (let i = top; i < bottom; i++) set(out, j * outStride + i, get(x, i * stride + j));
  }
  if (evenRows < rows)
    for (let j = 0; j < columns; j++) set(out, j * outStride + evenRows, get(x, evenRows * stride + j));
}
