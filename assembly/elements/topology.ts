// How cells meet. A side of a cell is the facet opposite one of its vertices, and is written 4·cell + that vertex.
import { getInt, setInt } from '../access';
import { intAt } from '../sparse/integers';

/** The side of a cell other than `own` that has the nodes a, b and c, which may repeat; −1 if there is none. */
function sideWith(
  a: i32,
  b: i32,
  c: i32,
  own: i32,
  cells: usize,
  d: i32,
  starts: usize,
  members: usize,
): i32 {
  for (let m = getInt(starts, a), end = getInt(starts, a + 1); m < end; m++) {
    const cell = getInt(members, m) >> 4;
    if (cell == own) continue;
    let others = 0,
      vertex = 0;
    for (let v = 0; v <= d; v++) {
      const node = getInt(cells, cell * (d + 1) + v);
      if (node == a || node == b || node == c) continue;
      others++;
      vertex = v;
    }
    if (others == 1) return (cell << 2) | vertex;
  }
  return -1;
}

/** For each side of each cell, the side of the cell beyond it, or −1. */
export function findNeighbours(
  out: usize,
  cells: usize,
  count: i32,
  d: i32,
  starts: usize,
  members: usize,
): void {
  for (let c = 0; c < count; c++) {
    const cell = intAt(cells, c * (d + 1));
    for (let v = 0; v <= d; v++) {
      const first = v == d ? 0 : v + 1,
        last = v == 0 ? d : v - 1;
      const a = getInt(cell, first),
        middle = d == 3 ? getInt(cell, v ^ 2) : a;
      setInt(out, c * (d + 1) + v, sideWith(a, middle, getInt(cell, last), c, cells, d, starts, members));
    }
  }
}

/** For each facet of d nodes, a side that it is, or −1. */
export function matchFacets(
  out: usize,
  facets: usize,
  count: i32,
  cells: usize,
  d: i32,
  starts: usize,
  members: usize,
): void {
  for (let f = 0; f < count; f++, facets = intAt(facets, d))
    setInt(
      out,
      f,
      sideWith(
        getInt(facets, 0),
        getInt(facets, d >> 1),
        getInt(facets, d - 1),
        -1,
        cells,
        d,
        starts,
        members,
      ),
    );
}

/**
 * The unknowns of triangles of order 2 or 3: the vertices, then order − 1 along each side from vertex + 1 to vertex + 2, then
 * any in the middle. Returns their count.
 */
export function numberUnknowns(
  out: usize,
  cells: usize,
  neighbours: usize,
  count: i32,
  nodes: i32,
  order: i32,
): i32 {
  const local = order == 2 ? 6 : 10,
    inner = order - 1;
  let next = nodes;
  for (let c = 0; c < count; c++) {
    const own = intAt(out, c * local);
    for (let v = 0; v < 3; v++) {
      setInt(own, v, getInt(cells, 3 * c + v));
      const side = getInt(neighbours, 3 * c + v);
      const other = side >> 2;
      const isNew = side < 0 || other > c;
      const isAlike =
        !isNew && getInt(cells, 3 * other + (((side & 3) + 1) % 3)) == getInt(cells, 3 * c + ((v + 1) % 3));
      for (let k = 0; k < inner; k++)
        setInt(
          own,
          3 + v * inner + k,
          isNew
            ? next++
            : getInt(out, other * local + 3 + (side & 3) * inner + (isAlike ? k : inner - 1 - k)),
        );
    }
    if (order == 3) setInt(own, 9, next++);
  }
  return next;
}
