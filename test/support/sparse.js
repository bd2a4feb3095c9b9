/** The triplets of the Laplacian on a grid of any dimension, with fixed values around it. */
export function gridLaplacian(...extents) {
  const size = extents.reduce((product, extent) => product * extent);
  const triplets = { rows: size, columns: size, rowIndices: [], columnIndices: [], values: [] };
  const add = (row, column, value) => {
    triplets.rowIndices.push(row);
    triplets.columnIndices.push(column);
    triplets.values.push(value);
  };
  for (let node = 0; node < size; node++) {
    add(node, node, 2 * extents.length);
    for (let axis = 0, stride = 1; axis < extents.length; stride *= extents[axis++]) {
      if (Math.floor(node / stride) % extents[axis] === 0) continue;
      add(node, node - stride, -1);
      add(node - stride, node, -1);
    }
  }
  return triplets;
}

/** A sparse matrix, or triplets, as a list of rows. */
export function denseRows({ rows, columns, rowStarts, rowIndices, columnIndices, values }) {
  const dense = Array.from({ length: rows }, () => new Array(columns).fill(0));
  values.forEach(
    (value, k) =>
      (dense[rowIndices?.[k] ?? rowStarts.findLastIndex((start) => start <= k)][columnIndices[k]] += value),
  );
  return dense;
}
