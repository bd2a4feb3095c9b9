// How a biharmonic field is discretised.
import { invalidInput } from '../../common/errors.js';
import { difference, lengthOf } from '../../discretization/geometry/points.js';
import type { Region } from '../../discretization/geometry/region.js';
import type { Seed } from '../../discretization/green/sites.js';
import type { SourceGroup } from '../../discretization/green/terms.js';
import {
  type Cluster,
  clusterParameters,
  clusterSeeds,
  type Corner,
  emphasized,
} from '../../discretization/mfs/corners.js';
import {
  type Choices,
  chosenSeeds,
  evenPlan,
  offsetCandidates,
  type Recipe,
} from '../../discretization/mfs/even-plan.js';
import type { Layout } from '../../discretization/mfs/layout.js';
import {
  evenParameters,
  parametersBetween,
  scaledSeeds,
  stationsAt,
} from '../../discretization/mfs/placement.js';
import { once, type Plan, requireRoom, type Setting, SOURCE_CUT } from '../../discretization/mfs/plan.js';
import { cos, pow, sin } from '../../numerics/elementary.js';

export interface PlateChoices extends Choices {
  kernelLength?: number;
  grading?: number;
}

/** The sources on each ray of a cluster, how fast they close in, the angle of the rays, and the nodes for each. */
const [CLUSTER_DEPTH, CLUSTER_TAPER, CLUSTER_SPREAD, NODES_PER_SOURCE] = [24, 4, 0.4, 4];
const [SURROUNDING_SOURCES, EVEN_NODES] = [48, 200];
const OFFSETS = [1, 0.5, 0.25, 0.125];
const DEFAULT_GRADING = 1.2;

/** The kernels are singular when L is the radius of the sources, or e times it. The default keeps clear of both. */
function plateGroup({ center }: Region, seeds: readonly Seed[], { kernelLength }: PlateChoices): SourceGroup {
  const radius = seeds.reduce(
    (most, { position }) => Math.max(most, lengthOf(difference(position, center))),
    0,
  );
  return { basis: { kind: 'plate', parameter: kernelLength ?? radius / Math.E }, seeds };
}

/** Balances aliasing, which falls as the ratio to the power of the nodes, against rounding. */
const diskRatio = (nodes: number): number => Math.min(10, pow(10, 14 / nodes));

export function uniformPlan(setting: Setting, choices: PlateChoices): Plan {
  const { region, engine } = setting;
  const offsets = offsetCandidates(
    setting,
    choices,
    OFFSETS.map((share) => share * region.size),
    0.5,
  );
  const onDisk: Recipe['candidates'] = ({ angles }, placesOn) => {
    const [seeds] = chosenSeeds(setting, choices, [0], placesOn) ?? [
      scaledSeeds(region, region.outlines[0], placesOn(0), diskRatio(angles)),
    ];
    return [
      {
        groups: [{ basis: setting.basis, seeds }],
        offset: lengthOf(difference(seeds[0].position, region.center)) - region.size,
      },
    ];
  };
  return evenPlan(setting, choices, {
    count: ({ length }) => (engine === 'circles' ? 64 : Math.max(64, (20 * length) / region.size)),
    angles: 1,
    growth: 2,
    // A disk is cheap, and its field gains from more nodes even where a jump keeps the misfit up.
    patience: engine === 'circles' ? 6 : 2,
    isSquare: false,
    candidates: (sizes, placesOn) =>
      (engine === 'circles' ? onDisk : offsets)(sizes, placesOn).map(({ groups, offset }) => ({
        groups: [plateGroup(region, groups[0].seeds, choices)],
        offset,
      })),
  });
}

function denseLayout(
  { region, boundary }: Setting,
  parameters: number[],
  group: SourceGroup,
  clusters: Cluster[],
): Layout {
  const [outline] = region.outlines;
  const isAtCorner = (t: number): boolean =>
    clusters.some(({ corner }) => Math.abs(t - corner.t - Math.round(t - corner.t)) < 1e-14);
  const [nodes, checks] = [parameters, parametersBetween(outline, parameters)].map((own) =>
    emphasized(
      region,
      boundary,
      clusters,
      stationsAt(
        region,
        own.filter((t) => !isAtCorner(t)).map((t) => outline.at(t)),
      ),
    ),
  );
  return { engine: 'dense', nodes, checks, groups: [group], angles: 1, rotation: 0, negligible: 0 };
}

/** The paper's remedy for two jumps on a disk: each arc gets half the nodes, drawn towards its ends. */
export function gradedPlan(setting: Setting, corners: Corner[], choices: PlateChoices): Plan {
  const { region } = setting;
  const { count = 128, grading = DEFAULT_GRADING } = choices;
  if (!region.isConcentric || region.outlines.length > 1 || corners.length !== 2)
    throw invalidInput(
      "options.method is 'graded', which needs a circle with two jumps; use 'clustered' for any other problem",
    );
  if (count % 4 !== 0) throw invalidInput(`options.nodes is ${count}; 'graded' needs a multiple of 4`);
  requireRoom({ ...setting, engine: 'dense' }, count, count, 1);
  const [first, second] = corners.map(({ t }) => t);
  const shares = Array.from({ length: count / 4 + 1 }, (_, index) => pow((4 * index) / count, grading) / 2);
  const onArc = [
    ...shares.slice(0, -1),
    ...shares
      .slice(1)
      .map((share) => 1 - share)
      .reverse(),
  ];
  const parameters = [
    [first, second],
    [second, first + 1],
  ].flatMap(([from, to]) => onArc.map((share) => from + share * (to - from)));
  const [outline] = region.outlines;
  const places = parameters.map((t) => outline.at(t));
  const [seeds] = chosenSeeds(setting, choices, [0], () => places) ?? [
    scaledSeeds(region, outline, places, Math.sqrt(diskRatio(count))),
  ];
  const isSquare = seeds.length === count && choices.factorization !== 'qr';
  return once({
    ...denseLayout(setting, parameters, plateGroup(region, seeds, choices), []),
    cut: isSquare ? undefined : SOURCE_CUT,
  });
}

/** For a convex shape without holes: a cluster at each corner, and a circle of sources round them all. */
export function clusteredPlan(setting: Setting, corners: Corner[], choices: PlateChoices): Plan {
  const { region } = setting;
  const {
    size,
    center,
    isConcentric,
    outlines: [outline],
  } = region;
  const clusters = corners.map((corner) => ({
    corner,
    radius: (isConcentric ? 0.8 : 1) * size,
    depth: CLUSTER_DEPTH,
    taper: CLUSTER_TAPER,
    spread: CLUSTER_SPREAD,
  }));
  const surrounding = Array.from({ length: SURROUNDING_SOURCES }, (_, index): Seed => {
    const [angle, radius] = [(2 * Math.PI * index) / SURROUNDING_SOURCES, (isConcentric ? 1.6 : 2) * size];
    return {
      position: [center[0] + radius * cos(angle), center[1] + radius * sin(angle), 0],
      normal: [1, 0, 0],
    };
  });
  const group = plateGroup(
    region,
    [...clusters.flatMap((cluster) => clusterSeeds(region, cluster)), ...surrounding],
    choices,
  );
  const parameters = [
    ...evenParameters(region, outline, EVEN_NODES),
    ...clusters.flatMap((cluster) => clusterParameters(region, cluster, NODES_PER_SOURCE)),
  ];
  return once({
    ...denseLayout(
      setting,
      parameters.sort((a, b) => a - b),
      group,
      clusters,
    ),
    cut: SOURCE_CUT,
    equilibrates: true,
  });
}
