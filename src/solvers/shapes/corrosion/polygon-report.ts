// From a fitted polygon to the result: its depth, the errors of its vertices, and where further loss would go unseen.
import { rounded, type Warning } from '../../../common/errors.js';
import { Appraisal } from '../../../discretization/bem/appraisal.js';
import type { Layout } from '../../../discretization/bem/layout.js';
import { areaOf, defaultSpacing, meshOf, outwardOf } from '../../../discretization/bem/mesh.js';
import type { Pull } from '../../../discretization/bem/moving-mesh.js';
import { detectionLimits, PATCH, tentAt } from '../../../discretization/bem/profile.js';
import { stationAt } from '../../../discretization/bem/wall-functions.js';
import {
  between,
  distanceBetween,
  planeCoordinates,
  pointMatrix,
} from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { atan2, hypot } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { Metric, metricPrior } from '../../../numerics/regularize/prior.js';
import type { CorrodedShape } from './body.js';
import { type Finding, type Place, summaryOf, unseenPlaces } from './doubts.js';
import type { PolygonModel } from './polygon-model.js';
import type { PolygonResult, VertexError } from './types.js';
import { shareAlong } from './vertices.js';

/** A vertex is taken to be this share of the body's thickness from its start at least, unless the readings rule that out. */
const LEAST_SPREAD = 0.15;
/** Readings that leave this share of that spread tell next to nothing. */
const UNDETERMINED = 0.5;
const MAP_INTERVALS = 30;

/** How far each vertex lies under the undamaged hidden wall, the way in which that grows, and the place on that wall. */
function depthsOf(
  { hidden: [arc], walls, rulers }: Layout,
  vertices: readonly Point[],
): { loss: number; way: Point; position: number }[] {
  const flattened = walls.region.loops[arc.loop].vertices.map(({ t, x, y }) => ({
    t: t < arc.from ? t + 1 : t,
    point: [x, y] as Point,
  }));
  const [start, end] = [arc.from, arc.to].map((t) => stationAt(walls, arc.loop, t));
  const wall = [
    start,
    ...flattened.filter(({ t }) => t > arc.from && t < arc.to).sort((a, b) => a.t - b.t),
    end,
  ];
  const excess = walls.region.excess(planeCoordinates(vertices));
  return vertices.map((vertex, index) => {
    let [distance, foot, t] = [Infinity, vertex, 0];
    for (let chord = 1; chord < wall.length; chord++) {
      const [from, to] = [wall[chord - 1], wall[chord]];
      const share = shareAlong(from.point, to.point, vertex);
      const point = between(from.point, to.point, share);
      if (distanceBetween(point, vertex) < distance)
        [distance, foot, t] = [distanceBetween(point, vertex), point, from.t + share * (to.t - from.t)];
    }
    const way: Point =
      distance > walls.region.slack
        ? [(vertex[0] - foot[0]) / distance, (vertex[1] - foot[1]) / distance]
        : stationAt(walls, arc.loop, t).normal;
    return {
      loss: excess[index] < 0 ? distance : 0,
      way,
      position: rulers[arc.loop].between({ from: arc.from, to: t }),
    };
  });
}

/** From the variances along x, y and (1, 1). */
function vertexErrorOf(center: Point, [xx, yy, both]: number[], spread: number): VertexError {
  const xy = (both - xx - yy) / 2;
  const [mean, half] = [(xx + yy) / 2, hypot((xx - yy) / 2, xy)];
  const semiAxes: Point = [Math.sqrt(mean + half), Math.sqrt(Math.max(0, mean - half))];
  return {
    ellipse: { kind: 'ellipse', center, semiAxes, degrees: (90 / Math.PI) * atan2(2 * xy, xx - yy) },
    undetermined: semiAxes.filter((axis) => axis > UNDETERMINED * spread).length,
  };
}

/** Tents of displacement at even steps along the wall that was found. */
function sensitivityOf(
  model: PolygonModel,
  { x }: Trial,
  noise: number,
): { places: Place[]; limits: Float64Array } {
  const { scope, wall, chain } = model;
  const { layout, followers } = wall.mesh;
  const all = wall.mesh.elementsAt(x.copy());
  const elements = all.filter(({ span }) => span.isHidden);
  const ways = elements.reduce(
    (list, { start, end }, index) => [...list, list[index] + distanceBetween(start, end)],
    [0],
  );
  const arc = { ...chain.arc, length: ways[elements.length] };
  const positions = Array.from(
    { length: MAP_INTERVALS },
    (_, index) => ((index + 0.5) * arc.length) / MAP_INTERVALS,
  );
  const normals = elements.map((element, index) =>
    outwardOf(layout, element).map((part) => part / (ways[index + 1] - ways[index])),
  );
  const pulls = all.map((_, index): Pull[] => {
    const [own, before] = [normals[index], normals[followers.indexOf(index)]];
    if (!own || !before) return [];
    // The mitre, but not without bound at a sharp corner.
    const divisor = Math.max(0.5, 1 + own[0] * before[0] + own[1] * before[1]);
    return positions.flatMap((position, patch): Pull[] => {
      const height = tentAt(arc, ways[index] - position, PATCH * arc.length) / divisor;
      return height > 0 ? [[patch, [height * (own[0] + before[0]), height * (own[1] + before[1])]]] : [];
    });
  });
  wall.moveTo(x);
  const effects = model.weigh(wall.derivative(scope, { unknowns: MAP_INTERVALS, pulls }));
  const places = positions.map((position): Place => {
    const index = ways.findLastIndex((way) => way <= position);
    const point = between(
      elements[index].start,
      elements[index].end,
      (position - ways[index]) / (ways[index + 1] - ways[index]),
    );
    return { arc, position, point };
  });
  return {
    places,
    limits: detectionLimits(scope, CoreMatrix.identity(scope, MAP_INTERVALS, MAP_INTERVALS), effects, noise),
  };
}

function vagueness(
  { value, std }: PolygonResult['lostArea'],
  { thickness, hiddenLength }: Layout,
): Warning[] {
  if (std <= Math.max(Math.abs(value) / 2, 0.02 * thickness * hiddenLength)) return [];
  const message = `even the lost area, ${rounded(value)}, is uncertain by ${rounded(std)}; lower the noise, or put sensors nearer to the hidden wall`;
  return [{ code: 'UNDETERMINED', message }];
}

export function reportPolygon(
  body: CorrodedShape,
  model: PolygonModel,
  finding: Finding,
  isReversed: boolean,
): Omit<Unfinished<PolygonResult>, 'regularization'> {
  const { scope, chain, unknowns } = model;
  const [{ layout }, { mesh }, { trial }] = [body, model.wall, finding];
  const x = trial.x.copy();
  const vertices = chain.verticesAt(x);
  const prior = metricPrior(
    new Metric(scope, CoreMatrix.identity(scope, unknowns, unknowns)),
    scope.zeros(unknowns),
  );
  const linear = new LinearizedFit(scope, model.jacobianAt(trial), trial, model.readings, prior);
  const appraisal = new Appraisal(scope, linear, trial.x, LEAST_SPREAD * layout.thickness);
  const along = (vertex: number, way: readonly number[]): number[] =>
    chain.coordinates.map(([own, axis]) => (own === vertex ? way[axis] : 0));
  const directions = vertices.flatMap((_, vertex) =>
    [
      [1, 0],
      [0, 1],
      [1, 1],
    ].flatMap((way) => along(vertex, way)),
  );
  const variances = [
    ...appraisal.deviations(CoreMatrix.over(scope.copyOf(directions), 3 * vertices.length, unknowns)),
  ].map((deviation) => deviation * deviation);
  const depths = depthsOf(layout, vertices);
  const lowest = depths.reduce((best, { loss }, vertex) => (loss > depths[best].loss ? vertex : best), 0);
  const undamaged = meshOf(layout, { spacing: defaultSpacing(layout), level: 1, isGraded: true });
  const lostArea = {
    value: areaOf(layout, undamaged) - areaOf(layout, mesh.elementsAt(x)),
    std: appraisal.deviationOf(mesh.areaSlopes(x)),
  };
  const map = sensitivityOf(model, trial, appraisal.noise);
  const summary = summaryOf(
    body,
    model,
    appraisal,
    finding,
    'check the conductivity and the conditions on the walls, or give more vertices',
  );
  const ordered = <Each>(list: readonly Each[]): readonly Each[] => (isReversed ? list.toReversed() : list);
  const { values, largestValue } = linear.decomposition;
  return {
    ...summary,
    vertices: pointMatrix(ordered(vertices)),
    boundary: pointMatrix(ordered(chain.arc.isClosed ? vertices : chain.cornersOf(vertices))),
    vertexErrors: [
      ...ordered(
        vertices.map((vertex, index) =>
          vertexErrorOf(vertex, variances.slice(3 * index, 3 * index + 3), appraisal.priorSpread),
        ),
      ),
    ],
    singularValues: values.copy().map((value) => value * largestValue),
    deepest: {
      loss: depths[lowest].loss,
      std: appraisal.deviationOf(along(lowest, depths[lowest].way)),
      point: vertices[lowest],
      position: depths[lowest].position,
    },
    lostArea,
    sensitivity: {
      points: pointMatrix(map.places.map(({ point }) => point)),
      positions: new Float64Array(map.places.map(({ position }) => position)),
      detectionLimit: map.limits,
    },
    warnings: [
      ...summary.warnings,
      ...unseenPlaces(body, map.places, map.limits),
      ...vagueness(lostArea, layout),
    ],
  };
}
