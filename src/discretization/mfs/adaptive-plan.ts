// Sources that follow the misfit: finer where it is large, and clustered at corners. Rings of them are continuous, so
// that they may come as near to the boundary as they need, while the data alone set the count of angles.
import { withScope } from '../../../bindings/scope.js';
import { log, sin } from '../../numerics/elementary.js';
import { clamp } from '../../numerics/lists.js';
import type { Ray } from '../geometry/chords.js';
import type { Place } from '../geometry/outline.js';
import { largestGap } from '../rings/ring-array.js';
import { Rows, type Station } from './boundary.js';
import { Cells } from './cells.js';
import {
  type Cluster,
  clusterParameters,
  clusterSeeds,
  type Corner,
  cornersOf,
  emphasized,
  nearestCluster,
  openingOf,
  taperFor,
} from './corners.js';
import type { Layout } from './layout.js';
import { parametersBetween, roomAt, seedsWithin, stationsAt } from './placement.js';
import {
  fastEven,
  type Plan,
  refining,
  requireRoom,
  roundingShare,
  type Setting,
  SOURCE_CUT,
} from './plan.js';
import { sampleRings } from './sampling.js';

/** A source takes at most this share of the room, and so stays clear of the singularities that a bend casts. */
const ROOM_SHARE = 0.45;
const [CELLS_IN_WAVELENGTH, CELLS_IN_SIZE] = [3.5, 7];
/** The first cells are no finer than this share of the coarsest; the misfit asks for more. */
const FINEST_FIRST = 1 / 40;
/** The rays of a cluster lie close, so that both keep far from the walls. */
const [SPREAD, FIRST_DEPTH, NODES_PER_SOURCE] = [0.1, 12, 2.5];
/** A cluster's misfit falls about as exp(−rate·√depth). */
const CLUSTER_RATE = 2.2;
/** A corner that turns by less gets its cluster only when the misfit asks for it. */
const SHARP_TURN = 0.25;
/** The sources of all the clusters, at first and at most. */
const [FIRST_CLUSTERED, MOST_CLUSTERED] = [600, 1600];
/** Data that are not smooth round a ring get this many modes. */
const ROUGH_MODES = 64;

/** How many cells deep a source lies. An uneven row of them looks smooth to about exp(−π·depth). */
const depthInCells = ({ tolerance }: Setting): number => clamp(1.1 - log(tolerance) / Math.PI, 3, 9);

/** A cluster deep enough to take its misfit to the tolerance, but not much deeper at once. */
function deepened(cluster: Cluster, misfit: number, tolerance: number): Cluster {
  const root =
    Math.sqrt(cluster.depth) +
    clamp(0.3 + log(misfit / tolerance) / CLUSTER_RATE, 1, cluster.depth > 0 ? 4 : 1.5);
  return { ...cluster, depth: Math.ceil(root * root) };
}

function coarsestCell({ region, wavenumber }: Setting): number {
  return Math.min(region.size / CELLS_IN_SIZE, (2 * Math.PI) / wavenumber / CELLS_IN_WAVELENGTH);
}

function firstClusters(setting: Setting, corners: Corner[]): Cluster[] {
  const { region } = setting;
  const limit = Math.min(region.size, 8 * coarsestCell(setting));
  const rooms = region.clearRuns(
    corners.map((corner): Ray => [
      corner.after.x,
      corner.after.y,
      ...corner.away,
      0.7 * sin(Math.min(openingOf(corner), Math.PI / 2)),
      limit,
    ]),
  );
  const isSharp = ({ turn, isJump }: Corner): boolean => isJump || Math.abs(turn) > SHARP_TURN;
  const depth = Math.min(FIRST_DEPTH, Math.floor(FIRST_CLUSTERED / 2 / corners.filter(isSharp).length));
  return corners.map((corner, index) => {
    const { closed, length } = region.outlines[corner.outline];
    const gaps = corners
      .filter((other) => other !== corner && other.outline === corner.outline)
      .map(({ t }) => Math.abs(t - corner.t));
    const ends = closed
      ? gaps.map((gap) => 1 - gap)
      : [2 * corner.t, 2 - 2 * corner.t].filter((gap) => gap > 0);
    const nearest = [...gaps, ...ends].reduce((least, gap) => Math.min(least, gap), 0.5);
    return {
      corner,
      radius: Math.min(0.6 * rooms[index], 0.5 * nearest * length),
      depth: isSharp(corner) ? depth : 0,
      taper: taperFor(corner, setting.boundary.equation),
      spread: SPREAD,
    };
  });
}

/** Cells that resolve the wavelength and the shape. Within a cluster, the shape is the cluster's concern. */
function firstCells(setting: Setting, clusters: Cluster[]): Cells[] {
  const { region } = setting;
  const coarsest = coarsestCell(setting);
  return region.outlines.map((outline) => {
    const longest = Math.min(coarsest, outline.length / 20);
    const fine = Cells.even(outline, Math.max(1000, Math.ceil((2 * outline.length) / longest)));
    const rooms = roomAt(
      region,
      fine.middles,
      fine.middles.map(() => (longest * depthInCells(setting)) / ROOM_SHARE),
    );
    const isClustered = ({ x, y }: Place): boolean => nearestCluster(clusters, [x, y])[0] >= 0;
    const wanted = fine.middles.map((place, cell) =>
      isClustered(place)
        ? longest
        : Math.max(FINEST_FIRST * longest, (1.5 * ROOM_SHARE * rooms[cell]) / depthInCells(setting)),
    );
    return fine.resized(wanted.map((size) => Math.min(size, longest)));
  });
}

/** An odd count of angles that carries every mode of the data above `share`. */
function anglesFor({ boundary, region, wavenumber }: Setting, stations: Station[], share: number): number {
  const rows = new Rows(boundary, stations);
  const most = Math.ceil(ROUGH_MODES + 1.3 * wavenumber * region.radius);
  const highestMode = (angles: number): number =>
    withScope((scope) => {
      const data = sampleRings(scope, rows, angles);
      const size = rows.discounts.reduce(
        (largest, discount, row) => Math.max(largest, discount * largestGap(data.ring(row))),
        0,
      );
      return (
        data
          .toModes()
          .modesAbove(share * size)
          .at(-1) ?? 0
      );
    });
  // Two counts must agree, since either alone may alias a high mode to a low one.
  for (
    let angles = fastEven(2.5 * wavenumber * region.radius + 28), before = -1;
    ;
    angles = fastEven(1.6 * angles)
  ) {
    const highest = highestMode(angles);
    if (2.2 * highest < angles && highest <= before + 1) return 2 * Math.max(highest, 2) + 1;
    if (angles > 8 * most) return 2 * most + 1;
    before = highest;
  }
}

function layoutOf(
  setting: Setting,
  divisions: Cells[],
  clusters: Cluster[],
  givenAngles: number | undefined,
): [Layout, number[][]] {
  const { region, boundary, basis, engine, tolerance } = setting;
  const active = clusters.filter(({ depth }) => depth > 0);
  const nodeParameters = divisions.map((cells, outline) =>
    [
      ...cells.parameters([0.25, 0.75]),
      ...active
        .filter(({ corner }) => corner.outline === outline)
        .flatMap((cluster) => clusterParameters(region, cluster, NODES_PER_SOURCE)),
    ].sort((a, b) => a - b),
  );
  // The point midway across a corner is the corner, where no data need exist.
  const checkParameters = nodeParameters.map((parameters, outline) =>
    parametersBetween(region.outlines[outline], parameters)
      .map((t) => t % 1)
      .filter(
        (t) =>
          !clusters.some(
            ({ corner }) =>
              corner.outline === outline && Math.abs(t - corner.t - Math.round(t - corner.t)) < 1e-14,
          ),
      ),
  );
  const [nodes, checks] = [nodeParameters, checkParameters].map((parameters) =>
    emphasized(
      region,
      boundary,
      active,
      stationsAt(
        region,
        parameters.flatMap((own, outline) => own.map((t) => region.outlines[outline].at(t))),
      ),
    ),
  );
  const seeds = [
    ...divisions.flatMap(({ middles, lengths }) =>
      seedsWithin(
        region,
        middles,
        lengths.map((length) => depthInCells(setting) * length),
        ROOM_SHARE,
      ),
    ),
    ...active.flatMap((cluster) => clusterSeeds(region, cluster)),
  ];
  const negligible = Math.max(tolerance / 100, 4 * roundingShare(setting));
  const angles =
    engine === 'rings'
      ? givenAngles === undefined
        ? anglesFor(setting, nodes, negligible)
        : givenAngles | 1
      : 1;
  const layout = {
    engine,
    nodes,
    checks,
    groups: [{ basis, seeds }],
    angles,
    rotation: 0,
    negligible,
    cut: SOURCE_CUT,
  };
  return [{ ...layout, isContinuous: engine === 'rings', equilibrates: true }, checkParameters];
}

/** For rings in space, or lone points in the plane. */
export function adaptivePlan(given: Setting, angles?: number): Plan {
  const { region, boundary, partTags, jumps, tolerance, wavenumber } = given;
  const setting: Setting = { ...given, engine: region.dimension === 3 ? 'rings' : 'dense' };
  const cellCount = Math.ceil(
    region.outlines.reduce((total, { length }) => total + length, 0) / coarsestCell(setting),
  );
  requireRoom(
    setting,
    2 * cellCount,
    cellCount,
    region.dimension === 3 ? Math.ceil(2 * wavenumber * region.radius) + 1 : 1,
  );
  let clusters = firstClusters(setting, cornersOf(region, boundary, partTags, jumps));
  let divisions = firstCells(setting, clusters);
  return refining(tolerance, 2, function* () {
    const [layout, checkParameters] = layoutOf(setting, divisions, clusters, angles);
    const { misfit, misfits } = yield layout;
    const isHigh = (local: number): boolean => local > Math.max(tolerance / 3, misfit / 30);
    const cornerMisfits = clusters.map(() => 0);
    let check = 0;
    divisions = divisions.map((cells, outline) => {
      const shrinkage = cells.lengths.map(() => 0.9);
      for (const t of checkParameters[outline]) {
        const local = misfits[check++];
        if (!isHigh(local)) continue;
        const { x, y } = cells.outline.at(t);
        const [[nearest, share], cell] = [nearestCluster(clusters, [x, y]), cells.cellAt(t)];
        if (nearest >= 0) cornerMisfits[nearest] = Math.max(cornerMisfits[nearest], local);
        if (share > 0.2)
          shrinkage[cell] = Math.min(shrinkage[cell], local > misfit / 5 && nearest < 0 ? 0.55 : 0.75);
      }
      return cells.resized(cells.lengths.map((length, cell) => length * shrinkage[cell]));
    });
    const deeper = clusters.map((cluster, index) =>
      cornerMisfits[index] > 0 ? deepened(cluster, cornerMisfits[index], tolerance) : cluster,
    );
    if (deeper.reduce((total, { depth }) => total + 2 * depth, 0) <= MOST_CLUSTERED) clusters = deeper;
    return misfit;
  });
}
