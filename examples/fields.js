// node examples/fields.js [FOLDER]: a picture of each forward solver's field.
import * as wellposed from 'wellposed';
import { plotField } from 'wellposed/plot';
import { save } from './save.js';

const { cylinder, polygon, polyline, revolve, sphere } = wellposed;

const pipe = wellposed.solveAxisymmetricPotential({
  body: cylinder({ radius: 1, innerRadius: 0.3, height: 1 }),
  condition: { value: 3, normalDerivative: 1 },
  parts: { bore: { condition: 'dirichlet', data: ([x]) => 70 + 100 * x } },
});
save(
  'potential.svg',
  plotField(pipe.field, {
    title: 'A section through the pipe',
    colorLabel: 'temperature',
    contours: 10,
    samples: 200,
  }),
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
save(
  'elasticity.svg',
  plotField(shaft.field, {
    title: 'A stepped shaft, pushed sideways',
    quantity: 'von-mises',
    colorLabel: 'von Mises stress, Pa',
    samples: 160,
  }),
);

const echo = wellposed.solveExteriorHelmholtz({
  body: sphere({ radius: 1 }),
  wavenumber: 20,
  condition: 'hard',
  incident: { kind: 'plane', direction: [1, 0, 0] },
});
save(
  'exterior.svg',
  plotField(echo.field, {
    title: 'A plane wave meets a hard sphere',
    total: true,
    extent: [-3, 4, -2, 2],
    samples: 220,
  }),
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
save('interior.svg', plotField(room.field, { title: 'A point source in a room', samples: 200 }));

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
save(
  'biharmonic.svg',
  plotField(cavity.field, {
    title: 'A cavity with a sliding lid',
    colorLabel: 'stream function',
    contours: 12,
    samples: 110,
  }),
);
