// The singular modes of a corner, as columns of a fit.
import { withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { cos, exp, pow, sin } from '../../numerics/elementary.js';
import { complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { gaussLegendre } from '../../numerics/special/gauss-legendre.js';
import { firstCrossing } from '../geometry/cracks.js';
import { nameOfPoint } from '../geometry/points.js';
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import type { Basis } from '../green/basis.js';
import { ORIGIN, Probes, valueProbe } from '../green/probes.js';
import type { Seed } from '../green/sites.js';
import { type Block, blockMatrix, blockOf } from '../inversion/design.js';

export type EdgeCondition = 'dirichlet' | 'neumann';

/** The domain spans the angles φ from 0 to `opening`, anticlockwise from the direction `start`. */
export interface Wedge {
  tip: Point;
  start: number;
  opening: number;
  /** At φ = 0, and at the other edge. */
  conditions: [EdgeCondition, EdgeCondition];
  /** Of a crack, whose opening is 2π. */
  mouth?: Point;
}

/** A mode jumps across a ray from the tip, which must keep out of the domain. */
export interface Cut {
  /** Its φ. */
  angle: number;
  /** The way to the boundary that it meets; Infinity if there is none. */
  room: number;
}

export interface Mode {
  /** Counts from 1. */
  order: number;
  exponent: number;
}

/** Where in the outer wedge a cut is tried. */
const CUT_SHARES = [0.5, 0.3, 0.7, 0.1, 0.9, 0.02, 0.98];
const PANEL_POINTS = 8;
/** The panels of a layer close in on the tip to this share of its length. */
const INNERMOST = 1e-6;
/** Layers need an outer wedge of this many radians. */
const NARROWEST = 0.17;

const along = (angle: number): Point => [cos(angle), sin(angle)];

export function modesOf({ opening, conditions: [first, second] }: Wedge, count: number): Mode[] {
  const lag = first !== second ? 0.5 : first === 'neumann' ? 1 : 0;
  return Array.from({ length: count }, (_, index) => ({
    order: index + 1,
    exponent: ((index + 1 - lag) * Math.PI) / opening,
  }));
}

/** Such a mode is smooth, and sources span it. */
export const isSmooth = ({ exponent }: Mode): boolean => Math.abs(exponent - Math.round(exponent)) < 1e-4;

export function cutOf(region: Region, { tip, start, opening, mouth }: Wedge): Cut {
  const outside = 2 * Math.PI - opening;
  const cutAt = (share: number): Cut => {
    const angle = opening + share * outside;
    return { angle, room: firstCrossing(region, mouth ?? tip, along(start + angle)) };
  };
  const clear = CUT_SHARES.find((share) => cutAt(share).room === Infinity);
  if (clear !== undefined || outside >= NARROWEST) return cutAt(clear ?? 0.5);
  throw invalidInput(
    `the line of the crack or slit with its tip at ${nameOfPoint(tip)} runs into the domain again, as that of a crack from a hole does; open it to a notch of 10° or more`,
  );
}

/** What a mode's column is multiplied by to give r^ν, J_ν(kr) or I_ν(kr) times its sine or cosine. */
export const standardOf = ({ kind, parameter = 1, exponent = 0 }: Basis, mode: Mode): number =>
  kind === 'corner-power' ? pow(parameter, mode.exponent) : exp(exponent);

/** Gauss panels that shrink geometrically towards 0, and the start of the innermost. */
function gradedRule(length: number, ratio: number): { nodes: number[]; weights: number[]; gap: number } {
  const unit = gaussLegendre(PANEL_POINTS, [0, 1]);
  const rule = { nodes: [] as number[], weights: [] as number[], gap: length };
  for (; rule.gap > INNERMOST * length; rule.gap /= ratio) {
    const [from, width] = [rule.gap / ratio, rule.gap - rule.gap / ratio];
    rule.nodes.push(...unit.nodes.map((node) => from + width * node));
    rule.weights.push(...unit.weights.map((weight) => width * weight));
  }
  return rule;
}

/**
 * By Green's theorem R(r)·cos νψ is the field of a layer of density −2ν·sin νπ·R(t)/t along its cut. A short stretch of
 * that layer has the same singularity, and two such, a little apart, give any phase. So a corner of a hole, whose cut
 * has nowhere to go, gets its modes from ordinary sources.
 */
function layeredModes(wedge: Wedge, cut: Cut, modes: Seed[], corner: Basis, source: Basis): Block {
  const { tip, start, opening } = wedge;
  const halfOutside = Math.PI - opening / 2;
  const apart = Math.min(halfOutside / 4, 1 / Math.max(...modes.map(({ normal }) => normal[0])));
  const clearance = sin(Math.min(halfOutside - apart, Math.PI / 2));
  const { nodes, weights, gap } = gradedRule(0.4 * cut.room, 1 + 2.5 * clearance);
  const ways = [...nodes, gap / 2];
  const radial = withScope((scope) => {
    const seeds = modes.map(({ normal: [exponent] }): Seed => ({
      position: ORIGIN,
      normal: [exponent, 0, 0],
    }));
    const probes = new Probes([...nodes, gap].map((way) => valueProbe([way, 0, 0])));
    return complexEntriesOf(blockMatrix(scope, [blockOf({ basis: corner, seeds })], probes, false)).re;
  });
  const seeds = [1, -1].flatMap((side) => {
    const [dx, dy] = along(start + cut.angle + side * apart);
    return ways.map((way): Seed => ({ position: [tip[0] + way * dx, tip[1] + way * dy, 0], normal: ORIGIN }));
  });
  const data = [1, -1].flatMap((side) =>
    ways.flatMap((way, node) =>
      modes.map(({ normal: [exponent, phase] }, mode) => {
        const share = (cos(phase) / cos(exponent * apart) - (side * sin(phase)) / sin(exponent * apart)) / 2;
        const measure = node < nodes.length ? weights[node] / way : 1 / exponent;
        return -2 * exponent * sin(exponent * Math.PI) * share * measure * radial[node * modes.length + mode];
      }),
    ),
  );
  const mixing = { rows: seeds.length, columns: modes.length, data: Float64Array.from(data) };
  return { basis: source, seeds, mixing, scales: modes.map(() => 1) };
}

/** `source` is the equation's Green's function. */
export function cornerBlock(
  wedge: Wedge,
  cut: Cut,
  modes: readonly Mode[],
  corner: Basis,
  source: Basis,
): Block {
  const axis = cut.angle - Math.PI;
  const lag = wedge.conditions[0] === 'dirichlet' ? Math.PI / 2 : 0;
  const seeds = modes.map(({ exponent }): Seed => ({
    position: [...wedge.tip, 0],
    normal: [exponent, exponent * axis - lag, wedge.start + axis],
  }));
  return cut.room === Infinity
    ? blockOf({ basis: corner, seeds })
    : layeredModes(wedge, cut, seeds, corner, source);
}
