// The field of continuous rings at scattered points: each point meets the quadrature that its nearness needs.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { atan2 } from '../../numerics/elementary.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import { Kernel } from '../green/kernel.js';
import type { Probes } from '../green/probes.js';
import { SEED_LENGTH, Sites, Turns } from '../green/sites.js';
import { hasComplexStrengths, type Term } from '../green/terms.js';
import { bandwidthOf, groupByLevel, type HalfRule, halfRule, nearnessLevel } from './quadrature.js';

/** Few rings share a rule, so that one near ring does not slow many. */
const RINGS_AT_ONCE = 16;

interface Rings {
  seeds: number;
  /** Rings × angles, for each plane. */
  strengths: CoreMatrix[];
}

/** The rule's points all round, from `azimuth`, as discrete sources. */
function discretize(
  scope: Scope,
  { seeds, strengths }: Rings,
  rule: HalfRule,
  azimuth: number,
): [Sites, number] {
  const { rows, columns: total } = strengths[0];
  const turns = Turns.of(scope, [
    ...rule.angles.map((angle) => azimuth + angle),
    ...rule.angles.map((angle) => azimuth - angle),
  ]);
  const weights = scope.copyOf([...rule.weights, ...rule.weights].map((weight) => (weight * total) / 2));
  const interpolation = CoreMatrix.uninitialized(scope, total, turns.count);
  scope.kernels.trigonometricInterpolation(
    interpolation.pointer,
    total,
    turns.angles.pointer,
    weights.pointer,
    turns.count,
    scope.workspace(16 * total),
  );
  const sites = new Sites(scope, rows * turns.count).set(seeds, rows, turns, 'by-seed');
  const planes = scope.zeros(strengths.length * sites.stride);
  strengths.forEach((plane, index) =>
    addProduct(
      CoreMatrix.over(planes.part(index * sites.stride, sites.count), rows, turns.count),
      1,
      plane,
      interpolation,
    ),
  );
  return [sites, planes.pointer];
}

/** `addDiscreteSums` for a continuous term. */
export function addContinuousSums(out: CoreArray, term: Term, probes: Probes, points: CoreArray): void {
  const [pointCount, ringCount] = [points.length / 3, term.seeds.length / SEED_LENGTH];
  const places = points.copy();
  const radii = Float64Array.from({ length: pointCount }, (_, index) =>
    Math.sqrt(places[3 * index] * places[3 * index] + places[3 * index + 1] * places[3 * index + 1]),
  );
  const bandwidth = bandwidthOf(term.basis, term.seeds, (term.angles - 1) / 2);
  withScope((scope) => {
    const [kernel, seeds] = [new Kernel(scope, term.basis, probes), scope.copyOf(term.seeds).pointer];
    const planes = term.strengths.map((plane) =>
      CoreMatrix.over(scope.copyOf(plane), ringCount, term.angles),
    );
    const addAt = (index: number, [sites, strengths]: [Sites, number]): void =>
      kernel.addSums(
        out.pointer + 8 * index,
        pointCount,
        points.part(3 * index, 3),
        sites,
        strengths,
        hasComplexStrengths(term),
      );
    for (let first = 0; first < ringCount; first += RINGS_AT_ONCE) {
      const count = Math.min(RINGS_AT_ONCE, ringCount - first);
      const rings = {
        seeds: seeds + 8 * SEED_LENGTH * first,
        strengths: planes.map((plane) => plane.block(first, 0, count, term.angles)),
      };
      const levelOf = (index: number): number =>
        term.basis.kind === 'far-field'
          ? 0
          : nearnessLevel(radii[index], places[3 * index + 2], term.seeds, first, count);
      for (const [level, members] of groupByLevel(pointCount, levelOf)) {
        const rule = halfRule(level, bandwidth);
        for (const batch of rule.isEven ? [members] : members.map((member) => [member])) {
          const azimuth = rule.isEven ? 0 : atan2(places[3 * batch[0] + 1], places[3 * batch[0]]);
          withScope((inner) => {
            const sources = discretize(inner, rings, rule, azimuth);
            for (const index of batch) addAt(index, sources);
          });
        }
      }
    }
  });
}
