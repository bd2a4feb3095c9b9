import { circle, ellipse, formula, sphere } from 'wellposed';

export const settings = { wavenumber: 10, degrees: 20, body: 'cylinders', wall: 'hard' };

/** @type {Record<string, import('wellposed').ExteriorHelmholtzProblem['body']>} */
const bodies = {
  cylinders: [
    circle({ center: [-0.3, 0.9], radius: 0.55 }),
    circle({ center: [-0.3, -0.9], radius: 0.55 }),
    circle({ center: [1.1, 0], radius: 0.55 }),
  ],
  ellipse: ellipse({ semiAxes: [0.55, 1.2], degrees: 25 }),
  sphere: sphere({ radius: 1 }),
};

/**
 * A plane wave meets a body. There are no readings: the result's misfit checks the wall between the nodes.
 * @param {typeof settings} settings
 * @returns {import('wellposed').ExteriorHelmholtzProblem}
 */
export function measure({ wavenumber, degrees, body, wall }) {
  // A formula has the same bits in every engine, which Math.cos has not.
  const [across, up] = ['cos', 'sin'].map((name) => formula(`${name}(x * pi / 180)`)([degrees]));
  return {
    body: bodies[body],
    wavenumber,
    condition: wall === 'hard' ? 'hard' : 'soft',
    incident: { kind: 'plane', direction: body === 'sphere' ? [across, 0, up] : [across, up] },
  };
}
