// Every kind of curve as a chain of smooth pieces.
import { invalidInput, rounded } from '../../common/errors.js';
import { cos, sin } from '../../numerics/elementary.js';
import { seriesTrace, splineTraces, type Trace } from './interpolants.js';
import { distanceBetween, extentOf, nameOfPoint } from './points.js';
import type { Curve, Point } from './types.js';

export interface Piece {
  at: Trace;
  /** Equal steps that miss none of its turns. */
  steps: number;
  tag?: string;
}

export interface Chain {
  pieces: Piece[];
  closed: boolean;
}

/** Ends this near, as a share of the extent, are drawn together: typed coordinates are rounded. */
export const JOINABLE = 1e-5;

export const startOf = ({ at }: Piece): Point => at(0).slice(0, 2) as [number, number];
export const endOf = ({ at }: Piece): Point => at(1).slice(0, 2) as [number, number];

export const extentOfPieces = (pieces: Piece[]): number =>
  extentOf(pieces.flatMap(({ at }) => [0, 0.3, 0.6, 1].map((t): Point => [at(t)[0], at(t)[1]])));

function arcPiece([x, y]: Point, [a, b]: Point, [from, to]: Point, turnDegrees: number): Piece {
  const [start, sweep, turn] = [from, to - from, turnDegrees].map((degrees) => (degrees / 180) * Math.PI);
  const [turnCos, turnSin] = [cos(turn), sin(turn)];
  const at: Trace = (t) => {
    const c = cos(start + sweep * t);
    const s = sin(start + sweep * t);
    return [
      x + turnCos * a * c - turnSin * b * s,
      y + turnSin * a * c + turnCos * b * s,
      -sweep * (turnCos * a * s + turnSin * b * c),
      sweep * (turnCos * b * c - turnSin * a * s),
    ];
  };
  return { at, steps: 16 };
}

function reversed(pieces: Piece[]): Piece[] {
  return pieces.toReversed().map((piece) => ({
    ...piece,
    at: (t) => {
      const [x, y, dx, dy] = piece.at(1 - t);
      return [x, y, -dx, -dy];
    },
  }));
}

/** A piece with one end moved to a point nearby. */
export function drawnTo(piece: Piece, end: 0 | 1, [x, y]: Point): Piece {
  const [endX, endY] = piece.at(end);
  const [gapX, gapY, slope] = [x - endX, y - endY, end ? 1 : -1];
  const at: Trace = (t) => {
    const jet = piece.at(t);
    const share = end ? t : 1 - t;
    return [jet[0] + share * gapX, jet[1] + share * gapY, jet[2] + slope * gapX, jet[3] + slope * gapY];
  };
  return gapX === 0 && gapY === 0 ? piece : { ...piece, at };
}

/** Joins chains end to end, turning round those that are given backwards. */
function joined(name: string, chains: Chain[]): Chain {
  const closedOne = chains.findIndex(({ closed }) => closed);
  if (closedOne >= 0 && chains.length > 1)
    throw invalidInput(
      `${name}.pieces[${closedOne}] is closed; expected open curves, such as arcs and polylines`,
    );
  const tolerance = JOINABLE * extentOfPieces(chains.flatMap(({ pieces }) => pieces));
  const gaps = (point: Point, { pieces }: Chain): number[] =>
    [startOf(pieces[0]), endOf(pieces[pieces.length - 1])].map((end) => distanceBetween(point, end));
  let pieces = chains[0].pieces;
  const tip = (): Point => endOf(pieces[pieces.length - 1]);
  if (
    chains.length > 1 &&
    Math.min(...gaps(tip(), chains[1])) > tolerance &&
    Math.min(...gaps(startOf(pieces[0]), chains[1])) <= tolerance
  )
    pieces = reversed(pieces);
  chains.slice(1).forEach((chain, index) => {
    const [toStart, toEnd] = gaps(tip(), chain);
    if (Math.min(toStart, toEnd) > tolerance) {
      throw invalidInput(
        `${name}.pieces[${index + 1}] is ${rounded(Math.min(toStart, toEnd))} away from ${nameOfPoint(tip())}, where the piece before it ends; expected them to meet`,
      );
    }
    const [first, ...rest] = toStart <= tolerance ? chain.pieces : reversed(chain.pieces);
    pieces = pieces.concat([drawnTo(first, 0, tip())], rest);
  });
  return { pieces, closed: closedOne >= 0 };
}

function untaggedChain(name: string, curve: Curve): Chain {
  if (curve.kind === 'path')
    return joined(
      name,
      curve.pieces.map((piece, index) => chainOf(`${name}.pieces[${index}]`, piece)),
    );
  if (curve.kind === 'circle')
    return { pieces: [arcPiece(curve.center, [curve.radius, curve.radius], [0, 360], 0)], closed: true };
  if (curve.kind === 'ellipse')
    return { pieces: [arcPiece(curve.center, curve.semiAxes, [0, 360], curve.degrees)], closed: true };
  if (curve.kind === 'arc')
    return { pieces: [arcPiece(curve.center, curve.semiAxes, curve.degrees, 0)], closed: false };
  const { points, closed } = curve;
  if (curve.kind === 'sampled') {
    const { at, terms } = seriesTrace(points, closed);
    return { pieces: [{ at, steps: 16 + terms }], closed };
  }
  const traces =
    curve.kind === 'spline'
      ? splineTraces(points, closed)
      : points.slice(0, closed ? undefined : -1).map(([x, y], edge): Trace => {
          const [u, v] = points[(edge + 1) % points.length];
          return (t) => (t < 1 ? [x + t * (u - x), y + t * (v - y), u - x, v - y] : [u, v, u - x, v - y]);
        });
  return {
    pieces: traces.map((at, edge) => ({
      at,
      steps: curve.kind === 'spline' ? 3 : 1,
      tag: curve.tags?.[edge] ?? undefined,
    })),
    closed,
  };
}

/** Of a curve that `readCurve` has passed. One that ends where it starts is closed. */
export function chainOf(name: string, curve: Curve): Chain {
  const chain = untaggedChain(name, curve);
  const pieces = chain.pieces.map((piece): Piece => ({ ...piece, tag: piece.tag ?? curve.tag }));
  const [start, last] = [startOf(pieces[0]), pieces[pieces.length - 1]];
  if (chain.closed || distanceBetween(start, endOf(last)) > JOINABLE * extentOfPieces(pieces))
    return { pieces, closed: chain.closed };
  return { pieces: pieces.with(-1, drawnTo(last, 1, start)), closed: true };
}
