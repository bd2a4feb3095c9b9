// The readings as a function of a polygon's vertices, which may be kept within the undamaged body.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import type { MovingWall } from '../../../discretization/bem/moving-wall.js';
import type { Survey } from '../../../discretization/bem/survey.js';
import { stationAt } from '../../../discretization/bem/wall-functions.js';
import { planeCoordinates } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { dot } from '../../../numerics/vector.js';
import type { Chain } from './chain.js';
import { WallModel } from './model.js';
import { COLLAPSED } from './vertices.js';

export class PolygonModel extends WallModel {
  constructor(
    scope: Scope,
    wall: MovingWall,
    survey: Survey,
    readings: Readings,
    readonly chain: Chain,
    private readonly isLossOnly: boolean,
  ) {
    super(scope, wall, survey, readings);
  }

  /** It first brings vertices that have left the undamaged body back to its wall. */
  override evaluate(trial: Trial): Trial {
    const { chain } = this;
    for (const { unknown, axis, gap } of this.contactsAt(trial).flat()) trial.x.view()[unknown] += gap[axis];
    const isCollapsed = chain
      .edgeLengths(chain.verticesAt(trial.x.view()))
      .some((length) => length < COLLAPSED * chain.arc.length);
    return isCollapsed ? Object.assign(trial, { misfit: Infinity }) : super.evaluate(trial);
  }

  /** A vertex that the readings press against the undamaged wall can only slide along it. */
  override differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    super.differentiate(at, out);
    for (const contact of this.contactsAt(at)) {
      withScope((scope) => {
        const outward = scope.zeros(this.unknowns);
        for (const { unknown, axis, normal } of contact) outward.view()[unknown] = normal[axis];
        const effect = product(scope, out, CoreMatrix.over(outward));
        if (dot(scope.over(effect.pointer, effect.rows), at.residual) > 0)
          addProduct(out, -1 / dot(outward, outward), effect, CoreMatrix.over(outward, 1, this.unknowns));
      });
    }
    return out;
  }

  /** The free coordinates of each vertex that is on the undamaged wall or beyond it, with the way back. */
  private contactsAt({ x }: Trial): { unknown: number; axis: number; gap: Point; normal: Point }[][] {
    if (!this.isLossOnly) return [];
    const { chain } = this;
    const { walls } = chain.layout;
    const vertices = chain.verticesAt(x.view());
    const flat = planeCoordinates(vertices);
    const excess = walls.region.excess(flat);
    return walls.region.project(flat).flatMap(({ outline, t }, vertex) => {
      if (excess[vertex] < -walls.region.slack) return [];
      const { point, normal } = stationAt(walls, outline, t);
      const gap: Point =
        excess[vertex] > 0 ? [point[0] - vertices[vertex][0], point[1] - vertices[vertex][1]] : [0, 0];
      return [
        chain.coordinates.flatMap(([own, axis], unknown) =>
          own === vertex ? [{ unknown, axis, gap, normal }] : [],
        ),
      ];
    });
  }
}
