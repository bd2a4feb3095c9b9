// Measures of meshes that owe nothing to the library, and the meshes that Gmsh made for the tests.
import { readFileSync } from 'node:fs';
import { readMesh } from 'wellposed/io';
import { range } from './numbers.js';

export const fixtureBytes = (name) => readFileSync(new URL(`../fixtures/mesh/${name}.msh`, import.meta.url));

/** An L within [0, 2]² with a rounded back and a hole. Its boundaries are back, inner, 7 (the two ends) and `HOLE`. */
export const readBracket = () => readMesh(fixtureBytes('bracket-41'));
export const HOLE = 'Öffnung 1';

export const nodeOf = ({ nodes: { columns, data } }, node) => [
  ...data.subarray(node * columns, (node + 1) * columns),
];
export const nodesOf = (mesh) => range(mesh.nodes.rows).map((node) => nodeOf(mesh, node));

export const trianglesOf = (mesh) =>
  range(mesh.cells.length / 3).map((cell) =>
    range(3).map((vertex) => nodeOf(mesh, mesh.cells[3 * cell + vertex])),
  );

/** Positive if it runs anticlockwise. */
export const areaOf = ([[x, y], [a, b], [u, v]]) => ((a - x) * (v - y) - (b - y) * (u - x)) / 2;
export const centroidOf = (corners) =>
  [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / 3);
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const edgesOf = (corners) =>
  corners.map(([x, y], index) =>
    Math.hypot(x - corners[(index + 1) % 3][0], y - corners[(index + 1) % 3][1]),
  );

export function leastDegrees(corners) {
  const [, middle, longest] = edgesOf(corners).sort((a, b) => a - b);
  return (Math.asin(Math.min(1, (2 * Math.abs(areaOf(corners))) / (middle * longest))) * 180) / Math.PI;
}

export const lengthOf = (mesh, name) =>
  total(
    range(mesh.boundaries[name].length / 2).map((facet) => {
      const [[x, y], [u, v]] = [0, 1].map((end) => nodeOf(mesh, mesh.boundaries[name][2 * facet + end]));
      return Math.hypot(x - u, y - v);
    }),
  );
