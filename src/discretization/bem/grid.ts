// What the two discretisations of a boundary have in common.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import type { Point } from '../geometry/types.js';
import type { Frame } from './frame.js';
import type { Span } from './layout.js';
import type { Station } from './wall-functions.js';

/** The share of a node's length that lies in one span. */
export interface Portion {
  span: Span;
  station: Station;
  share: number;
}

export interface GridNode extends Station {
  /** The length of wall that it stands for. */
  weight: number;
  /** One, unless a span ends within that length. */
  portions: Portion[];
}

/** Neighbouring nodes through which a polynomial may pass. */
export interface Run {
  first: number;
  /** Those of the nodes, ascending. */
  places: number[];
  order: number;
  /** The place of a parameter. */
  placeOf(t: number): number;
  /** The parameters between which its field is one polynomial. */
  breaks: number[];
}

/** Points in the frame, in the core: the nodes, and then any within the body. */
export interface Targets {
  xs: CoreArray;
  ys: CoreArray;
}

export interface BoundaryGrid {
  readonly nodes: readonly GridNode[];
  runOf(span: Span): Run;
  /** Writes the single layer, and the double layer but for its diagonal: a row for each target and a column for each node. */
  writeLayers(scope: Scope, frame: Frame, targets: Targets, single: CoreMatrix, double: CoreMatrix): void;
}

export function uploadTargets(scope: Scope, frame: Frame, points: readonly Point[]): Targets {
  const mapped = points.map((point) => frame.point(point));
  return { xs: scope.copyOf(mapped.map(([x]) => x)), ys: scope.copyOf(mapped.map(([, y]) => y)) };
}
