// The designs among which a Cauchy solver chooses: corner modes, and sources behind the hidden wall, in the holes and all round.
import { distanceBetween, extentOf, planeCoordinates } from '../../discretization/geometry/points.js';
import { CONSTANT } from '../../discretization/green/basis.js';
import { ORIGIN, Probes, valueProbe } from '../../discretization/green/probes.js';
import type { Seed } from '../../discretization/green/sites.js';
import { type Block, blockOf } from '../../discretization/inversion/design.js';
import { normalized } from '../../discretization/inversion/scaling.js';
import { cornerBlock, isSmooth, type Mode, modesOf } from '../../discretization/mfs/corner-modes.js';
import type { Choices } from '../../discretization/mfs/even-plan.js';
import { givenSources, sourcesInHole, sourcesRound } from '../../discretization/mfs/source-curves.js';
import { pointsAlong } from '../../discretization/sensors/coverage.js';
import type { WallPoint } from '../../discretization/sensors/walls.js';
import { clamp } from '../../numerics/lists.js';
import type { Corner } from './corners.js';
import { cornerBasis, sourceBasis } from './physics.js';
import type { Survey } from './survey.js';

/** The sources and modes of one design. The blocks of the corners come last. */
export interface Layout {
  blocks: Block[];
  /** Those of each corner. One without any has no block. */
  modes: Mode[][];
  sources: number;
  offset?: number;
}

const MODE_COUNTS = [3, 5, 8, 12, 16, 24, 32];
/** Of the room in a hole. */
const HOLE_SHARES = [0.75, 0.5, 0.3, 0.15];
/** Of the domain's size. */
const DEPTHS = [3, 1.5, 0.75, 0.4, 0.2, 0.1, 0.05, 0.025];
/**
 * What the sensors see of a field says little of the wall that they do not: a hot spot may lie behind it. Further
 * sources there allow for that, with these shares of the field.
 */
const UNSEEN_SHARES = [0, 0.03, 0.15, 0.7, 3];
/** Their depth, as a share of that wall's extent. */
const UNSEEN_DEPTH = 0.2;
const SAMPLES_ON_LOOP = 48;
/** Sources that the user places, but does not count, number this many on each boundary. */
const GIVEN_COUNT = 80;
/** Among sources of unit strength, this constant is one more of them. */
const GIVEN_CONSTANT = 0.2;

/** The series of a corner converges, so its later modes are expected to be smaller. */
const modeShare = (rank: number): number => 2 / rank;

const weighted = (block: Block, shareOf: (column: number) => number): Block => ({
  ...block,
  scales: block.scales.map((scale, column) => shareOf(column) * scale),
});

export class Layouts {
  readonly sizes: number[];
  private readonly given: Seed[] | undefined;
  private readonly made = new Map<string, Layout>();
  private readonly parts = new Map<string, Block>();
  private samples?: Probes;

  constructor(
    private readonly survey: Survey,
    private readonly corners: readonly Corner[],
    private readonly unknown: readonly WallPoint[],
    private readonly choices: Choices & { modes?: number },
    private readonly isComplex: boolean,
  ) {
    const { region } = survey.walls;
    this.given = givenSources(region, choices, GIVEN_COUNT);
    this.sizes = [
      corners.length > 0 && choices.modes === undefined ? MODE_COUNTS.length : 1,
      !this.given && unknown.some(({ loop }) => loop === 0) ? UNSEEN_SHARES.length : 1,
      !this.given && region.outlines.length > 1 ? HOLE_SHARES.length : 1,
      this.given ? 1 : DEPTHS.length,
    ];
  }

  at(rungs: readonly number[]): Layout {
    const layout =
      this.made.get(rungs.join()) ?? this.make(rungs, this.choices.modes ?? MODE_COUNTS[rungs[0]], false);
    this.made.set(rungs.join(), layout);
    return layout;
  }

  /** The paper's design has the smooth modes too, and no scaling. */
  make([, unseenRung, holeRung, depthRung]: readonly number[], modeCount: number, isPaper: boolean): Layout {
    const { survey, corners, given, choices, isComplex } = this;
    const { physics, walls } = survey;
    const { region } = walls;
    const [depth, waves] = [
      DEPTHS[depthRung] * region.size,
      physics.equation === 'helmholtz' ? physics.wavenumber : 0,
    ];
    const modes = corners.map((corner) =>
      modesOf(corner, modeCount).filter(
        (mode) => (isPaper && corner.cut.room === Infinity) || !isSmooth(mode),
      ),
    );
    const isScaled = !isPaper && (!given || modes.some((own) => own.length > 0));
    const part = (name: string, byColumn: boolean, make: () => Block): Block => {
      const key = `${name} ${isScaled}`;
      const how = { isComplex, isCentred: physics.equation === 'laplace', byColumn };
      const block =
        this.parts.get(key) ?? (isScaled ? normalized(make(), this.boundarySamples(), how) : make());
      this.parts.set(key, block);
      return block;
    };
    const sources = (name: string, place: () => Seed[]): Block =>
      part(name, false, () => {
        const seeds = place();
        return blockOf({
          basis: sourceBasis(physics, isComplex, region.size, this.clearanceOf(seeds)),
          seeds,
        });
      });
    const blocks = given
      ? [sources('given', () => given)]
      : region.outlines.map((outline, index) =>
          index === 0
            ? sources(`round ${depthRung}`, () => sourcesRound(region, depth, waves, choices.sourceCount))
            : sources(`hole ${index} ${holeRung}`, () =>
                sourcesInHole(region, outline, HOLE_SHARES[holeRung], waves, choices.sourceCount),
              ),
        );
    if (unseenRung > 0 && !isPaper)
      blocks.push(
        weighted(
          sources('unseen', () => this.sourcesBehindUnknown(waves)),
          () => UNSEEN_SHARES[unseenRung],
        ),
      );
    const constant = blockOf(
      { basis: CONSTANT, seeds: [{ position: ORIGIN, normal: ORIGIN }] },
      isScaled ? 1 : GIVEN_CONSTANT,
    );
    const [corner, source] = [
      cornerBasis(physics, region.size),
      sourceBasis(physics, isComplex, region.size, 0),
    ];
    const singular = corners.flatMap((own, index) => {
      if (modes[index].length === 0) return [];
      const block = part(`corner ${index} ${modeCount}`, true, () =>
        cornerBlock(own, own.cut, modes[index], corner, source),
      );
      return isPaper ? block : weighted(block, (column) => modeShare(column + 1));
    });
    return {
      blocks: [...(physics.equation === 'laplace' ? [constant] : []), ...blocks, ...singular],
      modes,
      sources: blocks.reduce((total, { seeds }) => total + seeds.length, 0),
      offset: given ? choices.offset?.[0] : depth,
    };
  }

  private sourcesBehindUnknown(wavenumber: number): Seed[] {
    const { region } = this.survey.walls;
    const wall = this.unknown.filter(({ loop }) => loop === 0).map(({ position }) => position);
    const depth = clamp(
      UNSEEN_DEPTH * extentOf(wall.map(([x, y]) => [x, y])),
      0.1 * region.size,
      0.25 * region.size,
    );
    const seeds = sourcesRound(region, depth, wavenumber);
    const distances = seeds.map(({ position }) =>
      wall.reduce((least, point) => Math.min(least, distanceBetween(point, position)), Infinity),
    );
    const reach = 1.1 * Math.min(...distances);
    return seeds.filter((_, index) => distances[index] < reach);
  }

  /** Only the modified equation needs it. */
  private clearanceOf(seeds: readonly Seed[]): number {
    const { physics, walls } = this.survey;
    if (physics.equation !== 'modified') return 0;
    return walls.region
      .excess(planeCoordinates(seeds.map(({ position }) => position)))
      .reduce((least, distance) => Math.min(least, distance));
  }

  private boundarySamples(): Probes {
    const { walls } = this.survey;
    return (this.samples ??= new Probes(
      walls.region.loops
        .flatMap((_, loop) => pointsAlong(walls, { loop, from: 0.003, to: 1.003 }, SAMPLES_ON_LOOP))
        .map(({ position }) => valueProbe(position)),
    ));
  }
}
