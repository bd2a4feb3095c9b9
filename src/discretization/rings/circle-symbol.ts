// In the plane a ring is a circle, and a block is one number for each mode: the symbol of a convolution.
import { kernels, withScope } from '../../../bindings/scope.js';
import { type Basis, componentsOf } from '../green/basis.js';
import { Kernel } from '../green/kernel.js';
import { type Probe, Probes } from '../green/probes.js';
import { SEED_LENGTH, Sites, Turns } from '../green/sites.js';
import { complexRoom, type LongRing, sweep } from './long-ring.js';
import { partOf } from './ring-array.js';

/** One strength of the sources on a circle. */
interface CircleColumn {
  basis: Basis;
  /** One packed seed. */
  seed: Float64Array;
  component: number;
}

const AT_ONCE = 2048;

export const circleColumns = (basis: Basis, seeds: Float64Array): CircleColumn[] =>
  Array.from({ length: componentsOf(basis) }, (_, component) => ({
    basis,
    seed: seeds.subarray(0, SEED_LENGTH),
    component,
  }));

/** Writes the symbol of a probe's circle against sources that lie `shift` steps ahead of its points. */
export function fillSymbol(
  symbol: LongRing,
  probe: Probe,
  { basis, seed, component }: CircleColumn,
  shift: number,
): LongRing {
  const { length } = symbol;
  const probes = new Probes([probe]);
  // Entry j is the kernel at the angle shift − j, so an even kernel has the same value at mirror − j.
  const mirror = length + 2 * shift;
  const known = !probes.odd[0] && (shift === 0 || shift === -0.5) ? Math.floor(mirror / 2) + 1 : length;
  withScope((scope) => {
    const atOnce = Math.min(known, AT_ONCE);
    const [kernel, seeds] = [new Kernel(scope, basis, probes), scope.copyOf(seed).pointer];
    const [turns, sites, reversed] = [
      new Turns(scope, atOnce),
      new Sites(scope, atOnce),
      complexRoom(scope, atOnce),
    ];
    const planes = scope.zeros(3 * atOnce);
    const row = {
      re: planes.part(component * atOnce, atOnce),
      im: planes.part((componentsOf(basis) > 1 ? 2 : 1) * atOnce, atOnce),
    };
    for (let first = 0; first < known; first += atOnce) {
      const count = Math.min(atOnce, known - first);
      kernel.rows(
        planes.pointer,
        0,
        atOnce,
        sites.set(seeds, 1, turns.setEven(count, length, shift, -first, -1), 'by-seed'),
      );
      symbol.write(first, partOf(row, 0, count));
      if (known === length) continue;
      scope.kernels.reverseInto(reversed.re.pointer, row.re.pointer, count);
      scope.kernels.reverseInto(reversed.im.pointer, row.im.pointer, count);
      const start = mirror - (first + count - 1);
      symbol.write(start, partOf(reversed, 0, Math.min(count, length - start)));
    }
  });
  symbol.toModes();
  return symbol;
}

/** sum = symbol·spectrum, or sum += that. The sum may be the symbol. */
export function addConvolution(sum: LongRing, symbol: LongRing, spectrum: LongRing, adds: boolean): void {
  sweep([symbol, spectrum, sum], 2, ([a, b, out]) =>
    kernels().multiplyComplex(
      out.re.pointer,
      out.im.pointer,
      a.re.pointer,
      a.im.pointer,
      b.re.pointer,
      b.im.pointer,
      a.re.length,
      adds,
    ),
  );
}
