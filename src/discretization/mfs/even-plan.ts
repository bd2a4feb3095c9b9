// Nodes at equal steps, as in the papers: the user's counts, or a recipe's, which then grow until the misfit is small.
import { formatShape, sizeOf } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import { pow } from '../../numerics/elementary.js';
import { sumOf } from '../../numerics/lists.js';
import type { Outline, Place } from '../geometry/outline.js';
import type { Point } from '../geometry/types.js';
import type { Seed } from '../green/sites.js';
import { type SourceGroup, widthOf } from '../green/terms.js';
import { ROWS_PER_STATION, samplesOf } from './boundary.js';
import type { Layout } from './layout.js';
import {
  evenParameters,
  parametersBetween,
  refuseStraySources,
  scaledSeeds,
  seedAt,
  seedsAtPoints,
  seedsWithin,
  type Spacing,
  stationsAt,
} from './placement.js';
import {
  fastEven,
  type Plan,
  refining,
  requireRoom,
  roundingShare,
  type Setting,
  SOURCE_CUT,
} from './plan.js';

/** What the user fixed. A list has an entry for each outline. */
export interface Choices {
  /** The rings on each profile, or the nodes on each curve. */
  count?: number;
  angles?: number;
  sourceCount?: number;
  offset?: readonly number[];
  sourceScale?: readonly number[];
  sources?: readonly Point[];
  rotation?: number;
  spacing?: Spacing;
  factorization?: 'lu' | 'qr';
}

/** The nodes on each outline, and round each ring. A circle in the plane is one ring. */
interface Sizes {
  counts: number[];
  angles: number;
}

interface Candidate {
  groups: SourceGroup[];
  offset?: number;
}

export interface Recipe {
  count(outline: Outline): number;
  /** In space. */
  angles: number;
  /** What the counts are multiplied by in each refinement, and how many in a row may fail to help. */
  growth: number;
  patience: number;
  /** Whether an array of data is collocated, which leaves no rows to check it by. */
  isSquare: boolean;
  /** Of a basis that is singular by nature, which LU would solve badly. */
  cut?: number;
  /** All are tried. `placesOn` gives an outline's default places for sources. */
  candidates(sizes: Sizes, placesOn: (outline: number, count?: number) => Place[]): Candidate[];
}

/** The counts at which an array of data was sampled. */
function sampledCounts(
  { region, boundary }: Setting,
  choices: Choices,
): { count: number; angles: number } | undefined {
  const samples = samplesOf(boundary);
  if (!samples) return undefined;
  const { name, shape } = samples;
  const [outlines, components] = [region.outlines.length, boundary.equation === 'solid' ? 3 : 1];
  const isPlanar = region.dimension === 2;
  const isShaped = shape.length === (components === 3 ? 3 : 2) && (components === 1 || shape[2] === 3);
  const angles = isPlanar ? 1 : (choices.angles ?? (isShaped ? shape[1] : NaN));
  const count = choices.count ?? sizeOf(shape) / outlines / angles / components;
  const isTransposed =
    isShaped && (isPlanar ? shape[0] !== outlines && Math.min(...shape) > 1 : shape[1] !== angles);
  const others = boundary
    .dataAt(undefined)
    .filter((datum) => datum.kind === 'samples' && datum.re.length !== samples.re.length);
  if (others[0])
    throw invalidInput(`${others[0].name} and ${name} differ in size; expected both at the same nodes`);
  if (
    Number.isInteger(count) &&
    Math.max(count, angles) > 2 &&
    count * outlines * angles * components === sizeOf(shape) &&
    !isTransposed
  )
    return { count, angles };
  const perOutline = outlines > 1 ? `, the same count on each of the ${outlines} boundaries in turn` : '';
  const expected = isPlanar
    ? `${choices.count ?? 'three or more'} nodes${perOutline}`
    : `${choices.count ? choices.count * outlines : 'rings'} × ${choices.angles ?? 'angles'}${components === 3 ? ' × 3' : ''}${perOutline}`;
  throw invalidInput(
    `${name} has size ${formatShape(shape)}; expected ${expected}, at the points that boundaryPoints gives`,
  );
}

/** Sources that the user's options place, if they do. */
export function chosenSeeds(
  { region }: Pick<Setting, 'region'>,
  choices: Choices,
  outlines: number[],
  placesOn: (outline: number) => Place[],
): Seed[][] | undefined {
  const { sources, offset, sourceScale } = choices;
  const checked = (name: string, seeds: Seed[]): Seed[] => [
    ...refuseStraySources(region, `options.${name}`, seeds),
  ];
  if (sources) return [checked('sources', seedsAtPoints(region, sources))];
  if (offset)
    return outlines.map((index) =>
      checked(
        'offset',
        placesOn(index).map((place) => seedAt(region, place, offset[index])),
      ),
    );
  return (
    sourceScale &&
    outlines.map((index) =>
      checked(
        'sourceScale',
        scaledSeeds(region, region.outlines[index], placesOn(index), sourceScale[index]),
      ),
    )
  );
}

/** Circles keep a group each; other outlines share one. */
export function groupsOf(
  { engine, basis }: Pick<Setting, 'engine' | 'basis'>,
  seeds: Seed[][],
): SourceGroup[] {
  return (engine === 'circles' ? seeds : [seeds.flat()]).map((own) => ({ basis, seeds: own }));
}

/** The user's sources, or one candidate for each depth that leaves them in a new place. */
export function offsetCandidates(
  setting: Setting,
  choices: Choices,
  depths: number[],
  share: number,
): Recipe['candidates'] {
  const { region } = setting;
  const all = region.outlines.map((_, index) => index);
  return (_, placesOn) => {
    const chosen = chosenSeeds(setting, choices, all, placesOn);
    if (chosen) return [{ groups: groupsOf(setting, chosen), offset: choices.offset?.[0] }];
    const places = all.map((index) => placesOn(index));
    return depths.map((offset) => ({
      groups: groupsOf(
        setting,
        places.map((own) =>
          seedsWithin(
            region,
            own,
            own.map(() => offset),
            share,
          ),
        ),
      ),
      offset,
    }));
  };
}

function layoutsOf(setting: Setting, choices: Choices, recipe: Recipe, sizes: Sizes): Layout[] {
  const { region, boundary, engine } = setting;
  const { counts, angles } = sizes;
  const isSampled = samplesOf(boundary) !== undefined;
  const share = region.dimension === 2 ? 1 / 2 : isSampled && !recipe.isSquare ? 2 / 3 : 1;
  const sourceCounts = counts.map((count) =>
    engine === 'circles' ? 1 : (choices.sourceCount ?? Math.ceil(share * count)),
  );
  requireRoom(setting, sumOf(counts), choices.sources?.length ?? sumOf(sourceCounts), angles);
  const parametersOn = (outline: number, count: number): number[] =>
    evenParameters(region, region.outlines[outline], count, choices.spacing);
  const placesAt = (outline: number, parameters: number[]): Place[] =>
    parameters.map((t) => region.outlines[outline].at(t));
  const parameters = counts.map((count, outline) => parametersOn(outline, count));
  const nodes = stationsAt(
    region,
    parameters.flatMap((own, outline) => placesAt(outline, own)),
  );
  const between = (own: number[], outline: number): Place[] =>
    placesAt(outline, parametersBetween(region.outlines[outline], own));
  const checks =
    isSampled || engine === 'circles' ? undefined : stationsAt(region, parameters.flatMap(between));
  const placesOn = (outline: number, count = sourceCounts[outline]): Place[] => {
    requireRoom(setting, sumOf(counts), count, angles);
    return placesAt(outline, parametersOn(outline, count));
  };
  return recipe.candidates(sizes, placesOn).map(({ groups, offset }) => {
    const [rows, columns] = [nodes.length * ROWS_PER_STATION[boundary.equation], sumOf(groups.map(widthOf))];
    if (choices.factorization === 'lu' && rows !== columns)
      throw invalidInput(
        `options.factorization is 'lu', but there are ${rows} rows for ${columns} unknowns; make them equal, or use 'qr'`,
      );
    const isLu =
      engine !== 'circles' &&
      (choices.factorization ?? (rows === columns && recipe.cut === undefined ? 'lu' : 'qr')) === 'lu';
    return {
      engine,
      nodes,
      checks,
      groups,
      angles,
      offset,
      rotation: choices.rotation ?? 0,
      center: region.center,
      negligible: roundingShare(setting),
      cut: isLu ? undefined : (recipe.cut ?? SOURCE_CUT),
      equilibrates: engine === 'dense' && !isLu,
    };
  });
}

export function evenPlan(setting: Setting, choices: Choices, recipe: Recipe): Plan {
  const { region, engine, tolerance } = setting;
  const fixed = sampledCounts(setting, choices) ?? choices;
  const isFixed = fixed.count !== undefined && (region.dimension === 2 || fixed.angles !== undefined);
  const sizesAt = (level: number): Sizes => {
    const growth = pow(recipe.growth, level);
    const counts = region.outlines.map((outline) => fixed.count ?? Math.ceil(growth * recipe.count(outline)));
    if (engine === 'circles')
      return { counts: counts.map(() => 1), angles: fixed.count ?? fastEven(Math.max(...counts)) };
    return {
      counts,
      angles: region.dimension === 2 ? 1 : (fixed.angles ?? fastEven(growth * recipe.angles)),
    };
  };
  // A patience of 0 is one attempt.
  return refining(
    isFixed || recipe.patience === 0 ? Number.MAX_VALUE : tolerance,
    isFixed ? 1 : Math.max(recipe.patience, 1),
    function* (level) {
      const sizes = sizesAt(level);
      if (Math.abs(choices.rotation ?? 0) === 0.5 && sizes.angles % 2 === 0)
        throw invalidInput(
          `options.rotation is ${choices.rotation}, which makes the system singular for an even count of angles; use a smaller one`,
        );
      let least = Infinity;
      for (const layout of layoutsOf(setting, choices, recipe, sizes))
        least = Math.min(least, (yield layout).misfit);
      return least;
    },
  );
}
