import { describe, expect, it } from 'vitest';
import * as wellposed from 'wellposed';
import { plotResult, toSvg } from 'wellposed/plot';
import { SOLVER_NAMES } from '../../src/solvers/names.js';
import { BLUE, dotsOf, flawsOf, linesOf, panelOf, PINK, textsOf } from './marks.js';
import { problemsOf } from './problems.js';

const problems = problemsOf(wellposed);
const figures = new Map();
function drawn(name) {
  if (!figures.has(name)) {
    const [solver, problem, options] = problems[name]();
    const result = wellposed[solver](problem, options);
    figures.set(name, { solver, result, figure: plotResult(solver, problem, result) });
  }
  return figures.get(name);
}

const FIT = 'Data against fit';
const TITLES = {
  'a slice': `Reconstruction (tv); ${FIT} in the first view; Convergence`,
  'a stack': 'Slice 0; Slice 1; Misfit of each slice',
  'a Robin profile round a bore': `Robin coefficient; Geometry; ${FIT}`,
  'a graded plate': `Robin coefficient; Geometry; ${FIT}`,
  'patches on a plate': `Robin coefficient; Field; ${FIT}`,
  'patches round a bore': `Robin coefficient; Field; ${FIT}`,
  'a tensor': 'Conductivity, xx; Conductivity, yy; Conductivity, xy; Convergence',
  'a reaction rate': `Reaction rate; ${FIT}`,
  'an image from electrodes': `Conductivity; ${FIT}`,
  'a void from electrodes': `Recovered void; ${FIT}`,
  'wall loss': `Wall loss; Recovered wall; ${FIT}`,
  'a notch': `Recovered wall; ${FIT}`,
  "a plate's edge": `Recovered boundary; ${FIT}`,
  'a void': `Recovered void; ${FIT}`,
  "a pipe's bore": `Value on the hidden wall; Slope at the hidden wall; Field; ${FIT}`,
  'a complex wall': `Value on the hidden wall; Slope at the hidden wall; Field; ${FIT}`,
  'a hollow cylinder': 'Potential in a section',
  'a shell from readings': `Potential in a section; ${FIT}`,
  'an elastic torus': 'Stress in a section',
  'an echo': 'Total field; Far field',
  'a room': 'Field',
  'a loaded plate': 'Field',
  'a posterior curve': `Posterior; ${FIT}`,
  'a posterior from counts': `Posterior; ${FIT}`,
  'a posterior from scattered readings': `Posterior; ${FIT}`,
  'a posterior image': `Posterior mean; Standard deviation; ${FIT}`,
};

describe('the standard figure', () => {
  it.each(Object.keys(problems))('of %s has its panels, and no text is clipped or hidden', (name) => {
    const { figure } = drawn(name);
    expect(figure.title.replace('; Refinement', '')).toBe(TITLES[name]);
    expect(flawsOf(figure)).toEqual([]);
    expect(textsOf(figure).filter((text) => /no data|…|NaN|undefined/.test(text))).toEqual([]);
    expect(toSvg(figure).length).toBeLessThan(400_000);
  });

  it('is tried for every solver', () => {
    expect(new Set(Object.keys(problems).map((name) => drawn(name).solver))).toEqual(new Set(SOLVER_NAMES));
  });

  it.each(['patches on a plate', 'patches round a bore'])(
    'of %s steps at the breakpoints, from end to end',
    (name) => {
      const { result, figure } = drawn(name);
      const { patches, coefficient, length, breakpoints } = result;
      const [line] = linesOf(panelOf(figure, 0), ({ stroke }) => stroke === BLUE);
      expect([line[0][0], line.at(-1)[0]]).toEqual([expect.closeTo(0, 1), expect.closeTo(length, 1)]);
      for (let at = 0; at < line.length; at += 2) {
        const middle = (line[at][0] + line[at + 1][0]) / 2;
        const patch = patches.findIndex(({ from, to }) =>
          [middle, middle + length].some((x) => x > from && x < to),
        );
        expect(line[at][1]).toBeCloseTo(coefficient[patch], 1);
      }
      expect(dotsOf(panelOf(figure, 0), PINK).map(([x]) => x)).toEqual(
        Array.from(breakpoints.positions, (x) => expect.closeTo(x, 1)),
      );
    },
  );

  it('sets readings against their fitted values where a line through them would be a scribble', () => {
    expect(textsOf(drawn('a posterior image').figure)).toContain('fitted value');
    expect(textsOf(drawn('a posterior curve').figure)).not.toContain('fitted value');
  });
});
