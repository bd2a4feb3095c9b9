// The baseline: Joseph's fan-beam projector in plain JavaScript. It has what a careful author would give it: typed
// arrays, per-ray constants computed once, rays clipped to the image, no bounds tests in the inner loop, and a
// transposed copy so that every ray walks down rows.

/**
 * @param {{ degrees: number[], cells: number, cellWidth: number, offset: number, sourceDistance: number, detectorDistance: number }} geometry
 * @param {{ rows: number, pixelSize: number }} grid A square one.
 */
export function plainProjector(geometry, { rows: size, pixelSize }) {
  const { degrees, cells, cellWidth, offset, sourceDistance, detectorDistance } = geometry;
  const rays = degrees.length * cells;
  const stride = size + 4;
  const middle = (size - 1) / 2;
  const [starts, steps, weights] = [1, 2, 3].map(() => new Float64Array(rays));
  const lengths = new Int32Array(rays);
  for (let ray = 0; ray < rays; ray++) {
    const position = ((ray % cells) - (cells - 1) / 2) * cellWidth + offset;
    const gamma = Math.atan(position / (sourceDistance + detectorDistance));
    const phi = (degrees[Math.floor(ray / cells)] * Math.PI) / 180 - gamma;
    const isSteep = Math.abs(Math.cos(phi)) >= Math.abs(Math.sin(phi));
    const [a, b] = isSteep ? [Math.cos(phi), -Math.sin(phi)] : [-Math.sin(phi), Math.cos(phi)];
    const slope = -b / a || 1e-300;
    const column = middle + ((sourceDistance * Math.sin(gamma)) / pixelSize + b * middle) / a;
    const limits = [(-1 - column) / slope, (size - column) / slope];
    const first = Math.max(0, Math.ceil(Math.min(...limits)));
    lengths[ray] = Math.max(0, Math.min(size, Math.floor(Math.max(...limits)) + 1) - first);
    steps[ray] = stride + slope;
    starts[ray] = (isSteep ? 0 : size * stride) + 2 + column + first * steps[ray];
    weights[ray] = pixelSize / Math.abs(a);
  }
  const sheet = new Float64Array(2 * size * stride);

  /** @param {Float64Array} image */
  function apply(image) {
    sheet.fill(0);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        sheet[row * stride + column + 2] = sheet[(size + column) * stride + row + 2] =
          image[row * size + column];
      }
    }
    const readings = new Float64Array(rays);
    for (let ray = 0; ray < rays; ray++) {
      const step = steps[ray];
      let total = 0;
      for (let left = lengths[ray], position = starts[ray]; left > 0; left--, position += step) {
        const cell = position | 0;
        total += sheet[cell] + (position - cell) * (sheet[cell + 1] - sheet[cell]);
      }
      readings[ray] = total * weights[ray];
    }
    return readings;
  }

  /** @param {Float64Array} readings */
  function adjoint(readings) {
    sheet.fill(0);
    for (let ray = 0; ray < rays; ray++) {
      const step = steps[ray];
      const value = readings[ray] * weights[ray];
      for (let left = lengths[ray], position = starts[ray]; left > 0; left--, position += step) {
        const cell = position | 0;
        const right = (position - cell) * value;
        sheet[cell] += value - right;
        sheet[cell + 1] += right;
      }
    }
    const image = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        image[row * size + column] =
          sheet[row * stride + column + 2] + sheet[(size + column) * stride + row + 2];
      }
    }
    return image;
  }

  return { apply, adjoint };
}
