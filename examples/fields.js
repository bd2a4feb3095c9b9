// node examples/fields.js: a picture of each circulant solver's field, in output/.
import { mkdirSync, writeFileSync } from 'node:fs';
import * as wellposed from 'wellposed';
import { writePng } from 'wellposed/io';

const { cylinder, evaluate, polygon, polyline, revolve, sphere } = wellposed;
const WIDTH = 360;

/**
 * Draws `shade` of a field's evaluation over a window of the plane, or for a body of the plane y = 0. Outside is black.
 * @template {import('wellposed').Field['equation']} Kind
 * @param {string} name
 * @param {import('wellposed').ForwardResult<Kind>} result
 * @param {[left: number, bottom: number, right: number, top: number]} window
 * @param {import('wellposed').EvaluateOptions} options
 * @param {(evaluation: import('wellposed').Evaluation<Kind>) => Float64Array} shade From 0 to 1.
 */
function draw(name, { field, misfit }, [left, bottom, right, top], options, shade) {
  const step = (right - left) / WIDTH;
  const rows = Math.round((top - bottom) / step);
  const points = Array.from({ length: rows * WIDTH }, (_, pixel) => {
    const [x, height] = [
      left + step * ((pixel % WIDTH) + 0.5),
      top - step * (Math.floor(pixel / WIDTH) + 0.5),
    ];
    return 'profile' in field.shape ? [x, 0, height] : [x, height];
  });
  const start = performance.now();
  const data = shade(evaluate(field, points, options)).map((level) =>
    Number.isNaN(level) ? 0 : 0.15 + 0.85 * level,
  );
  writeFileSync(`output/${name}.png`, writePng({ rows, columns: WIDTH, data }, { range: [0, 1] }));
  console.log(
    `output/${name}.png: misfit ${misfit.toExponential(1)}, drawn in ${Math.round(performance.now() - start)} ms`,
  );
}

/** @param {number} level */
const banded = (level) => Math.floor(12 * level) / 11;

mkdirSync('output', { recursive: true });

const pipe = wellposed.solveAxisymmetricPotential({
  body: cylinder({ radius: 1, innerRadius: 0.3, height: 1 }),
  condition: { value: 3, normalDerivative: 1 },
  parts: { bore: { condition: 'dirichlet', data: ([x]) => 70 + 100 * x } },
});
draw('potential', pipe, [-1.05, -0.55, 1.05, 0.55], {}, ({ value }) =>
  value.map((degrees) => banded(degrees / 100)),
);

const shaft = wellposed.solveAxisymmetricElasticity(
  {
    body: revolve(
      polyline({
        points: [
          [0, 0],
          [1, 0],
          [1, 0.5],
          [0.5, 0.5],
          [0.5, 1.5],
          [0, 1.5],
        ],
        tags: ['foot', null, null, null, 'head'],
      }),
    ),
    material: { youngsModulus: 210e9, poissonRatio: 0.3 },
    condition: 'traction',
    parts: { foot: { condition: 'displacement' }, head: { data: [1e6, 0, 0] } },
  },
  { tolerance: 1e-3 },
);
draw('elasticity', shaft, [-1.05, -0.05, 1.05, 1.55], { stress: true }, ({ vonMises = new Float64Array() }) =>
  vonMises.map((stress) => banded(stress / 1e7)),
);

const echo = wellposed.solveExteriorHelmholtz({
  body: sphere({ radius: 1 }),
  wavenumber: 20,
  condition: 'hard',
  incident: { kind: 'plane', direction: [1, 0, 0] },
});
draw('exterior', echo, [-3, -2, 4, 2], { total: true }, ({ value }) =>
  value.re.map((pressure) => 0.5 + pressure / 4),
);

const room = wellposed.solveInteriorHelmholtz(
  {
    domain: polygon([
      [0, 0],
      [3, 0],
      [3, 1],
      [1.5, 1],
      [1.5, 2],
      [0, 2],
    ]),
    wavenumber: 20,
    condition: { impedance: 2 },
    pointSources: [{ position: [0.6, 1.5] }],
  },
  { tolerance: 1e-4 },
);
draw('interior', room, [-0.05, -0.05, 3.05, 2.05], {}, ({ value }) =>
  value.re.map((pressure) => 0.5 + 4 * pressure),
);

const cavity = wellposed.solveBiharmonic({
  domain: polygon({
    points: [
      [0, 0],
      [1.6, 0],
      [1.6, 1],
      [0, 1],
    ],
    tags: [null, null, 'lid', null],
  }),
  parts: { lid: { normalDerivative: 1 } },
});
draw('biharmonic', cavity, [-0.03, -0.03, 1.63, 1.03], {}, ({ value }) =>
  value.map((stream) => banded(Math.abs(stream) / 0.131)),
);
