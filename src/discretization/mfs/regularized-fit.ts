// Tikhonov's fit of sources to noisy readings: an SVD for each mode, and one weight for all of them.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { requireMemory } from '../../common/memory-budget.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { type CoreSvd, svdOf } from '../../numerics/linalg/core/svd.js';
import { decompositionBytes } from '../../numerics/regularize/decomposition.js';
import { type Filter, filterFor, type Wish } from '../../numerics/regularize/filtering.js';
import { filterGains, numericalRank, rowEnergies, scaleRows } from '../../numerics/regularize/scaling.js';
import { Spectrum } from '../../numerics/regularize/spectrum.js';
import { combine, dot, multiplyEntries, sum } from '../../numerics/vector.js';
import type { Probes } from '../green/probes.js';
import type { SourceGroup, Term } from '../green/terms.js';
import type { RingArray } from '../rings/ring-array.js';
import { asOperandOf, Stack } from '../rings/stack.js';
import { blockSource, oddOf, termsOf } from './block-engines.js';

interface NoisyProblem {
  engine: 'rings' | 'dense';
  groups: SourceGroup[];
  probes: Probes;
  /** Weighted like the probes, and overwritten. With `hasNoise`, their noise is 1. */
  readings: RingArray;
  /** Where the uncertainty is taken. */
  witnesses: Probes;
  isComplex: boolean;
  hasNoise: boolean;
  wish: Wish;
  maxMemory: number;
}

interface NoisyFit {
  terms: Term[];
  filter: Pick<Filter, 'regularization' | 'warnings'>;
  misfit: number;
  uncertainty: number;
  rank: number;
}

interface Mode extends CoreSvd {
  /** The Fourier coefficients of the readings in the left singular vectors. */
  coefficients: CoreMatrix;
  /** How many modes it stands for: ±m, or 0. */
  copies: number;
  /** The squared length of what those vectors leave of the readings. */
  rest: number;
}

const applied = (
  scope: Scope,
  a: CoreMatrix,
  b: CoreMatrix,
  form: 'plain' | 'adjoint' = 'plain',
): CoreMatrix => {
  const result = CoreMatrix.zeros(scope, form === 'plain' ? a.rows : a.columns, b.columns, true);
  addProduct(asOperandOf(a.isComplex, result), 1, a, asOperandOf(a.isComplex, b), form);
  return result;
};

function decompose(scope: Scope, block: CoreMatrix, side: CoreMatrix, copies: number): Mode {
  const svd = svdOf(scope, block);
  const coefficients = applied(scope, svd.u, side, 'adjoint');
  addProduct(asOperandOf(block.isComplex, side), -1, svd.u, asOperandOf(block.isComplex, coefficients));
  return {
    ...svd,
    coefficients,
    copies,
    rest: sum(rowEnergies(scope, side)) * (side.columns === 1 ? copies : 1),
  };
}

/** All the modes as one problem. Real readings have −m as the conjugate of m, and complex ones as a second column. */
function spectrumOf(
  scope: Scope,
  modes: Mode[],
  angles: number,
  unfitted: number,
  readings: number,
): [Spectrum, number] {
  const entries = modes
    .flatMap(({ s, coefficients, copies }) =>
      Array.from({ length: copies }, (_, copy) => {
        const energies = withScope((inner) =>
          rowEnergies(
            inner,
            coefficients.block(0, Math.min(copy, coefficients.columns - 1), s.length, 1),
          ).copy(),
        );
        return Array.from(s.view(), (value, index) => [value, angles * energies[index]]);
      }).flat(),
    )
    .sort(([first], [second]) => second - first);
  const [[largest]] = entries;
  const rest = unfitted + angles * modes.reduce((total, mode) => total + mode.rest, 0);
  const [values, energies] = [
    entries.map(([value]) => value / largest),
    entries.map(([, energy]) => energy),
  ].map((list) => scope.copyOf(list));
  return [new Spectrum(scope, { values, energies, rest, readings }), largest];
}

export function fitRegularized(scope: Scope, problem: NoisyProblem): NoisyFit {
  const { engine, groups, probes, readings, witnesses, isComplex, hasNoise, wish } = problem;
  const { angles, re, im } = readings;
  const layout = { engine, groups, angles, rotation: 0, isContinuous: engine === 'rings' };
  // With an even count of angles the last mode's phase is unknown, so it is left to the misfit.
  const set = { modes: Int32Array.from({ length: Math.ceil(angles / 2) }, (_, mode) => mode), isComplex };
  const source = blockSource(layout, set.modes, probes);
  const { count, columns } = source;
  const bytes =
    (source.isComplex ? 2 : 1) *
    (decompositionBytes(probes.count, columns, undefined) +
      8 * count * (3 * probes.count + witnesses.count) * (columns + probes.count));
  requireMemory(
    `a fit of ${columns} sources to ${probes.count} sensors`,
    bytes,
    problem.maxMemory,
    'raise options.maxMemory, or lower options.sourceCount',
  );

  const energy = dot(re, re) + dot(im, im);
  const sides = readings.toModes().toStack(set, oddOf(layout, probes.odd));
  const last = (ring: number, part: typeof re): number => part.view()[(ring + 0.5) * angles];
  const unfitted =
    angles % 2
      ? 0
      : probes.list.reduce(
          (total, _, ring) =>
            total + (last(ring, re) * last(ring, re) + last(ring, im) * last(ring, im)) / angles,
          0,
        );
  const [blocks, walls] = [probes, witnesses].map((rows) => {
    const stack = new Stack(scope, count, rows.count, columns, source.isComplex);
    source.fill(stack, rows, 0);
    return stack;
  });
  const modes = Array.from(set.modes, (mode, index) =>
    decompose(scope, blocks.at(index), sides.at(index), mode === 0 ? 1 : 2),
  );
  const [spectrum, largestValue] = spectrumOf(scope, modes, angles, unfitted, re.length);
  const filter = filterFor(spectrum, wish, { largestValue, data: 1, noise: hasNoise ? 1 : undefined });
  const weight = Math.max(filter.regularization.value, 1e-30 * largestValue * largestValue);

  // Read as a prior, the weight gives each strength the variance noise²/weight, of which the readings remove a share.
  const solutions = new Stack(scope, count, columns, sides.columns, true);
  const [variances, squares] = [scope.zeros(witnesses.count), scope.zeros(witnesses.count)];
  modes.forEach(({ s, v, coefficients, copies }, index) =>
    withScope((inner) => {
      const gains = filterGains(inner, s, weight);
      const solution = solutions.at(index).set(applied(inner, v, scaleRows(coefficients, gains)));
      multiplyEntries(gains, gains, s);
      inner.kernels.scaledRoots(gains.pointer, 1, gains.pointer, gains.length);
      combine(variances, 1, variances, copies, rowEnergies(inner, walls.at(index)));
      combine(
        variances,
        1,
        variances,
        -copies,
        rowEnergies(inner, product(inner, walls.at(index), v), gains),
      );
      combine(
        squares,
        1,
        squares,
        isComplex ? 1 : copies,
        rowEnergies(inner, applied(inner, walls.at(index), solution)),
      );
    }),
  );
  const { misfit, freedom } = spectrum.at(weight / largestValue / largestValue);
  const variance = (Math.max(0, ...variances.view()) * misfit) / freedom / weight / angles;
  return {
    terms: termsOf(scope, layout, set, solutions),
    filter: { regularization: filter.regularization, warnings: filter.warnings },
    misfit: energy === 0 ? 0 : (Math.sqrt(misfit / energy) * re.length) / freedom,
    uncertainty: energy === 0 ? 0 : Math.sqrt((variance * witnesses.count) / sum(squares)),
    rank: numericalRank(spectrum.parts.values, re.length),
  };
}
