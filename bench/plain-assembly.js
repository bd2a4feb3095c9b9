// Assembly in plain JavaScript with every advantage of ours: typed arrays, known slots, symmetry and reference integrals.

/** P1 with a conductivity in each cell. */
export function plainLinear(values, slots, { nodes: { data }, cells }, conductivity) {
  values.fill(0);
  for (let cell = 0, slot = 0; cell < conductivity.length; cell++, slot += 9) {
    const a = 2 * cells[3 * cell],
      b = 2 * cells[3 * cell + 1],
      c = 2 * cells[3 * cell + 2];
    const x1 = data[b] - data[a],
      y1 = data[b + 1] - data[a + 1],
      x2 = data[c] - data[a],
      y2 = data[c + 1] - data[a + 1];
    const scale = conductivity[cell] / (2 * (x1 * y2 - x2 * y1));
    const k11 = scale * (x2 * x2 + y2 * y2),
      k22 = scale * (x1 * x1 + y1 * y1),
      k12 = -scale * (x1 * x2 + y1 * y2);
    const k01 = -k11 - k12,
      k02 = -k22 - k12;
    values[slots[slot]] -= k01 + k02;
    values[slots[slot + 1]] += k01;
    values[slots[slot + 2]] += k02;
    values[slots[slot + 3]] += k01;
    values[slots[slot + 4]] += k11;
    values[slots[slot + 5]] += k12;
    values[slots[slot + 6]] += k02;
    values[slots[slot + 7]] += k12;
    values[slots[slot + 8]] += k22;
  }
}

/** Any order, with xx, xy and yy at each vertex of each cell. The terms are the reference integrals. */
export function plainTensor(values, slots, { nodes: { data }, cells }, tensor, { table, width, sources }) {
  const distinct = Math.max(...sources) + 1;
  const byEntry = new Float64Array(9 * distinct).map((_, at) => table[(at % 9) * width + Math.floor(at / 9)]);
  const [f, local] = [new Float64Array(9), new Float64Array(distinct)];
  values.fill(0);
  for (let cell = 0, slot = 0; cell < cells.length / 3; cell++) {
    const a = 2 * cells[3 * cell],
      b = 2 * cells[3 * cell + 1],
      c = 2 * cells[3 * cell + 2];
    const p = data[c + 1] - data[a + 1],
      q = data[a] - data[c],
      r = data[a + 1] - data[b + 1],
      s = data[b] - data[a];
    const scale = 0.5 / (p * s - q * r);
    for (let at = 0; at < 9; at += 3) {
      const xx = scale * tensor[9 * cell + at],
        xy = scale * tensor[9 * cell + at + 1],
        yy = scale * tensor[9 * cell + at + 2];
      const u = xx * p + xy * q,
        v = xy * p + yy * q;
      f[at] = u * p + v * q;
      f[at + 1] = u * r + v * s;
      f[at + 2] = (xx * r + xy * s) * r + (xy * r + yy * s) * s;
    }
    const f0 = f[0],
      f1 = f[1],
      f2 = f[2],
      f3 = f[3],
      f4 = f[4],
      f5 = f[5],
      f6 = f[6],
      f7 = f[7],
      f8 = f[8];
    for (let entry = 0, t = 0; entry < distinct; entry++, t += 9)
      local[entry] =
        f0 * byEntry[t] +
        f1 * byEntry[t + 1] +
        f2 * byEntry[t + 2] +
        f3 * byEntry[t + 3] +
        f4 * byEntry[t + 4] +
        f5 * byEntry[t + 5] +
        f6 * byEntry[t + 6] +
        f7 * byEntry[t + 7] +
        f8 * byEntry[t + 8];
    for (let entry = 0; entry < sources.length; entry++) values[slots[slot++]] += local[sources[entry]];
  }
}
