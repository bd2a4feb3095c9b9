import { describe, expect, it } from 'vitest';
import { simulatePolygonalBoundary, simulateRobinProfile, simulateWallLoss } from 'wellposed';
import { polygonExample } from '../../support/corrosion-examples.js';
import { inspections } from '../../support/inspections.js';
import {
  polygonJacobianError,
  robinJacobianError,
  wallLossJacobianError,
} from '../../support/wall-derivatives.js';

const { pipe, bar, bracket } = inspections();
const twice = { outside: { flux: [1, ([x]) => x] }, bore: { ambient: [20, 0] } };

describe('central differences confirm the Jacobian', () => {
  it.each([
    ['a pipe with two patterns', { ...pipe, body: { ...pipe.body, parts: twice } }],
    ['flux readings', bracket],
  ])('in the Robin coefficient, for %s', (_, { body, sensors, coefficient }) => {
    const { readings } = simulateRobinProfile({ ...body, sensors, coefficient }, { nodes: 200 });
    expect(robinJacobianError({ ...body, ...readings }, { nodes: 100 })).toBeLessThan(1e-7);
  });

  it.each([
    ['a cooled pipe', { ...pipe, body: { ...pipe.body, parts: pipe.cooled } }],
    ['a floating bar', bar],
    [
      'a grounded corner with free ends',
      { ...bracket, body: { ...bracket.body, parts: { face: { value: 1 }, inner: 'grounded' } } },
    ],
  ])('in the wall loss, for %s', (_, { body, sensors }) => {
    const { readings } = simulateWallLoss({ ...body, sensors, displacement: 0 }, { nodes: 200 });
    expect(wallLossJacobianError({ ...body, ...readings }, 0.1)).toBeLessThan(1e-6);
  });

  it('in the vertices of a grounded wall', () =>
    expect(polygonJacobianError(polygonExample('4.3').problemOf(), 0.05)).toBeLessThan(1e-6));

  it('in the vertices of an insulating wall', () => {
    const { body, sensors, vertices } = bar;
    const { readings } = simulatePolygonalBoundary({ ...body, sensors, vertices }, { nodes: 200 });
    expect(polygonJacobianError({ ...body, ...readings, vertices }, 0.05)).toBeLessThan(1e-6);
  });
});
