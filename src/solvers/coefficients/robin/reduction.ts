// The forward problem, factored once and reduced to the hidden wall.
//
// The coefficient is x times a unit, and the factorisation is at x = 1. With v = u − ambient on the hidden wall, any other x
// draws the further flux e = (x − 1)·v there. So v = v̄ − W·e exactly, and likewise for the readings and the whole state.
import { withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import type { Portion } from '../../../discretization/bem/grid.js';
import type { ProfileNode } from '../../../discretization/bem/profile.js';
import type { Station } from '../../../discretization/bem/wall-functions.js';
import { inPattern } from '../../../discretization/conditions.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { downloaded, entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine } from '../../../numerics/vector.js';
import { type Level, orderOf, type RobinBody } from './body.js';

interface HiddenNode extends ProfileNode {
  /** Among all the nodes. */
  index: number;
  station: Station;
  /** Of its length that is hidden. */
  share: number;
  /** For each pattern. */
  ambient: number[];
}

/** At x = 1 with a column for each pattern, and the response with a column for each hidden node. */
export interface Affine {
  base: Matrix;
  response: Matrix;
}

export interface Reduction {
  level: Level;
  hidden: HiddenNode[];
  /** v */
  drive: Affine;
  readings: Affine;
  value: Affine;
  flux: Affine;
}

const FEWEST_HIDDEN = 4;

export function hiddenNodesOf({ layout }: RobinBody, { grid }: Level): HiddenNode[] {
  return grid.nodes
    .flatMap(({ portions, weight }, index) => {
      const own = portions.filter(({ span }) => span.isHidden);
      if (own.length === 0) return [];
      const share = own.reduce((sum, portion) => sum + portion.share, 0);
      const { span, station } = own.reduce((largest, portion): Portion =>
        portion.share > largest.share ? portion : largest,
      );
      const { ambient } = span.condition;
      return {
        index,
        station,
        share,
        arc: layout.arcOf(span),
        position: layout.positionOf(span, station.t),
        weight: share * weight,
        ambient: Array.from({ length: layout.patterns }, (_, pattern) =>
          ambient ? inPattern(ambient, pattern)(station) : 0,
        ),
      };
    })
    .sort((a, b) => a.position - b.position);
}

/** What a reduction and a fit on it take at their peak. */
export function reductionBytes(body: RobinBody, level: Level): number {
  const count = hiddenNodesOf(body, level).length;
  const readings = body.survey.count * body.layout.patterns;
  return body.bytesFor(level) + 8 * count * (7 * orderOf(level) + 4 * readings + 12 * count);
}

export function reduce(body: RobinBody, level: Level, unit: number, fewest = FEWEST_HIDDEN): Reduction {
  const hidden = hiddenNodesOf(body, level);
  if (hidden.length < fewest)
    throw invalidInput(
      `the hidden wall has ${hidden.length} nodes; raise options.nodes, or use the discretization 'elements'`,
    );
  const { patterns } = body.layout;
  const count = hidden.length;
  return withScope((scope) => {
    const { operators, conditions, factors, sensors, state } = body.solve(scope, level, ({ drawn, flux }) => {
      for (const { index, share, ambient } of hidden) {
        drawn[index] += share * unit;
        ambient.forEach((value, pattern) => (flux[index * patterns + pattern] += share * unit * value));
      }
    });
    const indices = scope.integersOf(hidden.map(({ index }) => index)).pointer;
    const strengths = scope.copyOf(hidden.map(({ share }) => share * unit));
    const { fluxes } = operators;
    const unknowns = CoreMatrix.uninitialized(scope, fluxes.rows, count);
    withScope((inner) => {
      const columns = CoreMatrix.uninitialized(inner, count, fluxes.rows).gatherRows(
        fluxes.clone(inner, 'transpose'),
        indices,
      );
      unknowns.set(scaleRows(columns, strengths), 'transpose');
    });
    factors.solveInPlace(unknowns);
    const injected = CoreMatrix.zeros(scope, fluxes.columns, count);
    injected.scatterRows(scaleRows(CoreMatrix.identity(scope, count, count), strengths), indices);
    const response = conditions.stateOf(scope, unknowns, { flux: injected });

    const onHidden = (all: CoreMatrix): CoreMatrix =>
      CoreMatrix.uninitialized(scope, count, all.columns).gatherRows(all, indices);
    const drive = onHidden(state.value);
    combine(
      entriesOf(scope, drive),
      1,
      entriesOf(scope, drive),
      -1,
      scope.copyOf(hidden.flatMap(({ ambient }) => ambient)),
    );
    const affine = (base: CoreMatrix, change: CoreMatrix): Affine => ({
      base: downloaded(scope, base),
      response: downloaded(scope, change),
    });
    return {
      level,
      hidden,
      drive: affine(drive, onHidden(response.value)),
      readings: affine(sensors.read(scope, state), sensors.read(scope, response)),
      value: affine(state.value, response.value),
      flux: affine(state.flux, response.flux),
    };
  });
}
