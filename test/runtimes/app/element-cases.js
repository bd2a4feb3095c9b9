// The rows of the finite-element layer, and of the conductivity solver.
const TRIANGLES = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1.1 0 0\n3 1 0.7 0\n4 0 1 0\n$EndNodes
$Elements\n2\n1 1 2 5 1 1 2\n2 3 2 6 1 1 2 3 4\n$EndElements\n`;

export const elementCases = {
  async 'finite elements'({ wellposed, fem, io }) {
    const domain = {
      outer: wellposed.ellipse({ semiAxes: [1.5, 1] }),
      holes: [wellposed.circle({ radius: 0.4, tag: 'bore' })],
    };
    const plane = fem.solvePoisson(
      {
        domain,
        conductivity: { xx: 2, xy: ([x]) => x / 4, yy: 1 },
        parts: { bore: 'grounded' },
        elsewhere: { flux: 1, coefficient: 0.3 },
      },
      { order: 3, size: 0.3 },
    );
    const solid = fem.solvePoisson({
      mesh: fem.boxMesh({ divisions: 4 }),
      source: 1,
      parts: { top: 'grounded' },
    });
    const read = fem.refineMesh(await io.readMesh(new TextEncoder().encode(TRIANGLES)));
    return [
      plane,
      fem.evaluate(solid.field, [[0.3, 0.2, 0.1]], { gradient: true }),
      fem.createSpace(read, { order: 2 }).mass(),
    ];
  },
  recoverConductivity({ wellposed }) {
    const body = {
      elsewhere: { value: [([x]) => x, ([, y]) => y, ([x, y]) => x * y, ([x, y]) => x * x - y * y] },
    };
    const { readings } = wellposed.simulateConductivity({
      ...body,
      mesh: wellposed.rectangleMesh({ divisions: 7 }),
      conductivity: { xx: ([x]) => 2 + x * x, xy: 0.3, yy: ([x, y]) => 1 + x * y },
      sensors: {
        flux: { grid: { rows: 20, columns: 20, pixelSize: 0.05, center: [0.5, 0.5] }, noise: 0.01 },
      },
    });
    const problem = { ...body, ...readings, mesh: wellposed.rectangleMesh({ divisions: 4 }) };
    return [{}, { penalty: 'total-variation' }, { penalty: 'l2', method: 'newton' }].map((options) =>
      wellposed.recoverConductivity(problem, { ...options, maxIterations: 8 }),
    );
  },
};
