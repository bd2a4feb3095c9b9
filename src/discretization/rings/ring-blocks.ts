// The matrices between rings of sources and rings of probes, one for each Fourier mode.
//
// Mode m of a density σ gives the reading Eₘ·σₘ·exp(imφ), with Eₘ the mean of K(ϑ)·exp(imϑ). Components that change
// sign with the azimuth are carried as multiples of i·sign(m), so that a real kernel has real blocks, and E₋ₘ = Eₘ.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { componentsOf, isComplexBasis } from '../green/basis.js';
import { Kernel } from '../green/kernel.js';
import type { Probes } from '../green/probes.js';
import { packSeeds, SEED_LENGTH, Sites } from '../green/sites.js';
import { type SourceGroup, widthOf } from '../green/terms.js';
import type { BlockSource } from './block-system.js';
import {
  continuousHarmonics,
  discreteHarmonics,
  type Harmonics,
  isSymmetricShift,
  TILE,
} from './harmonics.js';
import { bandwidthOf, groupByLevel, halfRule, nearnessLevel } from './quadrature.js';
import type { Stack } from './stack.js';

/** Discrete sources lie at the angles 2π(q + shift)/angles from a probe; continuous ones all round. */
type Spread = { angles: number; shift: number } | 'continuous';

/** Some sources of a group, and where their columns go. */
interface Tile {
  kernel: Kernel;
  group: SourceGroup;
  seeds: number;
  count: number;
  left: number;
}

/** A force's component along the azimuth. */
const ODD_COMPONENT = 1;

/** A flag for each column: whether its strength changes sign with the azimuth. */
export const oddColumns = (groups: readonly SourceGroup[]): number[] =>
  groups.flatMap((group) =>
    Array.from({ length: widthOf(group) }, (_, column) =>
      Number(group.basis.kind === 'kelvin' && Math.floor(column / group.seeds.length) === ODD_COMPONENT),
    ),
  );

export class RingBlocks implements BlockSource {
  readonly count: number;
  readonly columns: number;
  readonly isComplex: boolean;
  private readonly isSymmetric: boolean;

  /** Only real kernels may lie unsymmetrically to the probes. */
  constructor(
    private readonly groups: readonly SourceGroup[],
    private readonly spread: Spread,
    private readonly modes: Int32Array,
    hasComplexProbes: boolean,
  ) {
    this.count = modes.length;
    this.columns = groups.reduce((total, group) => total + widthOf(group), 0);
    this.isSymmetric = spread === 'continuous' || isSymmetricShift(spread.shift);
    this.isComplex =
      hasComplexProbes || !this.isSymmetric || groups.some(({ basis }) => isComplexBasis(basis));
  }

  fill(
    stack: Stack,
    probes: Probes,
    firstMode: number,
    isWanted: (place: number) => boolean = () => true,
  ): void {
    const isPartlyReal =
      this.isComplex &&
      this.isSymmetric &&
      !probes.isComplex &&
      this.groups.some(({ basis }) => !isComplexBasis(basis));
    if (isPartlyReal) stack.clear();
    let left = 0;
    for (const group of this.groups) {
      withScope((scope) => this.fillGroup(scope, stack, probes, firstMode, group, left, isWanted));
      left += widthOf(group);
    }
  }

  private fillGroup(
    scope: Scope,
    stack: Stack,
    probes: Probes,
    firstMode: number,
    group: SourceGroup,
    left: number,
    isWanted: (place: number) => boolean,
  ): void {
    const { spread, modes } = this;
    const kernel = new Kernel(scope, group.basis, probes);
    // A last seed that is alone is taken twice, since the sources pass in pairs.
    const packed = packSeeds([...group.seeds, group.seeds[group.seeds.length - 1]]);
    const seeds = scope.copyOf(packed).pointer;
    const byLevel = new Map<number, Harmonics>();
    const harmonicsAt = (level: number): Harmonics => {
      const harmonics =
        byLevel.get(level) ??
        (spread === 'continuous'
          ? continuousHarmonics(
              scope,
              modes,
              halfRule(level, bandwidthOf(group.basis, packed, modes[modes.length - 1])),
            )
          : discreteHarmonics(scope, modes, spread.angles, spread.shift));
      byLevel.set(level, harmonics);
      return harmonics;
    };
    for (let first = 0; first < group.seeds.length; first += TILE) {
      const count = Math.min(TILE, group.seeds.length - first);
      const tile = { kernel, group, seeds: seeds + 8 * SEED_LENGTH * first, count, left: left + first };
      const levelOf = (place: number): number => {
        const [r, , z] = probes.list[place * probes.perPlace].position;
        return spread === 'continuous' ? nearnessLevel(r, z, packed, first, count) : 0;
      };
      for (const [level, places] of groupByLevel(probes.count / probes.perPlace, levelOf)) {
        const harmonics = harmonicsAt(level);
        withScope((inner) =>
          this.fillTile(inner, stack, probes, firstMode, tile, harmonics, places.filter(isWanted)),
        );
      }
    }
  }

  private fillTile(
    scope: Scope,
    stack: Stack,
    probes: Probes,
    firstMode: number,
    tile: Tile,
    { turns, transform }: Harmonics,
    places: number[],
  ): void {
    const { kernel, group, count } = tile;
    const { planes } = kernel;
    const width = (count + 1) & ~1;
    const sites = new Sites(scope, width * turns.count).set(tile.seeds, width, turns, 'by-angle');
    const samples = scope.workspace(8 * probes.perPlace * planes * sites.count);
    const [cosines, sines] = [0, 1].map(() => scope.workspace(8 * this.count * width));
    const { pointer, stride } = stack.at(0);
    const planeStep = componentsOf(group.basis) > 1 ? group.seeds.length : stride / 2;
    const store = (entry: number, factor: number, sums: number): void =>
      scope.kernels.scaleBlock(
        pointer + 8 * entry,
        stack.step,
        factor,
        sums + 8 * firstMode * width,
        width,
        stack.count,
        count,
      );
    for (const place of places) {
      kernel.rows(
        samples,
        planes * sites.count,
        sites.count,
        sites,
        place * probes.perPlace,
        probes.perPlace,
      );
      for (let index = 0; index < probes.perPlace * planes; index++) {
        const row = place * probes.perPlace + Math.floor(index / planes);
        const plane = index % planes;
        // 1 if only the probe is odd, which takes C + iS to S − iC; −1 if only the source is.
        const twist = probes.odd[row] - Number(planes === 3 && plane === ODD_COMPONENT);
        const entry = row * stride + tile.left + plane * planeStep;
        transform(
          samples + 8 * index * sites.count,
          width,
          twist && this.isSymmetric ? undefined : cosines,
          !twist && this.isSymmetric ? undefined : sines,
        );
        store(entry, twist || 1, twist ? sines : cosines);
        if (!this.isSymmetric) store(entry + stride / 2, -twist || 1, twist ? cosines : sines);
      }
    }
  }
}
