// One star in the core: its part of the probes, the sites and the unknowns.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { Fence } from '../geometry/fence.js';
import { type Star, tablesOf } from './star.js';

/** Where a star's entries start. */
interface Offsets {
  row: number;
  site: number;
  unknown: number;
}

export class StarBody {
  /** Its coefficients, centre and source scale. */
  readonly unknowns: number;
  readonly points: CoreArray;
  readonly fence: Fence;
  /** From the motions of its sources, each along its direction and then all along x and y, to its unknowns. */
  readonly chain: CoreMatrix;
  readonly sourceDirections: number;
  readonly penalty: CoreMatrix;
  private readonly wall: [radii: number, slopes: number, directions: number];
  private readonly sourceRadii: number;

  constructor(
    private readonly scope: Scope,
    readonly star: Star,
    readonly at: Offsets,
  ) {
    const { form } = star;
    const { terms, points, sources } = form;
    const [wall, inner] = [tablesOf(form, points), tablesOf(form, sources)];
    const upload = (values: ArrayLike<number>): number => scope.copyOf(values).pointer;
    this.unknowns = terms + 3;
    this.wall = [upload(wall.radii), upload(wall.slopes), upload(wall.directions)];
    [this.sourceRadii, this.sourceDirections] = [upload(inner.radii), upload(inner.directions)];
    this.points = scope.uninitialized(2 * points);
    this.fence = new Fence(scope, scope.zeros(4 * points));
    this.chain = CoreMatrix.zeros(scope, sources + 2, this.unknowns);
    this.chain.block(sources, terms, 2, 2).addToDiagonal(1);
    this.penalty = CoreMatrix.over(scope.copyOf(form.penalty.data), form.penalty.rows, terms);
  }

  /** `probes` and `sites` point to its own first entries. Returns its least radius. */
  place(x: CoreArray, probes: number, sites: number, siteStride: number): number {
    const { kernels } = this.scope;
    const { terms, points, sources } = this.star.form;
    const own = x.pointer + 8 * this.at.unknown;
    kernels.placeStarSources(
      sites,
      siteStride,
      this.chain.pointer,
      sources,
      own,
      terms,
      this.sourceRadii,
      this.sourceDirections,
    );
    const least = kernels.placeStarWall(
      probes,
      this.points.pointer,
      this.fence.chords.pointer,
      points,
      own,
      terms,
      ...this.wall,
    );
    this.fence.update();
    return least;
  }

  /** Adds what the motion of its wall does to its own rows. */
  addWallMotion(jacobian: CoreMatrix, totals: CoreArray, x: CoreArray): void {
    const { row, unknown } = this.at;
    const { terms, points } = this.star.form;
    const { pointer, stride } = jacobian.block(row, unknown, points, this.unknowns);
    this.scope.kernels.addWallSensitivities(
      pointer,
      stride,
      totals.pointer + 24 * row,
      points,
      x.pointer + 8 * unknown,
      terms,
      ...this.wall,
    );
  }

  starAt(x: ArrayLike<number>): Star {
    const own = Array.from({ length: this.unknowns }, (_, index) => x[this.at.unknown + index]);
    const [centerX, centerY, sourceScale] = own.splice(-3);
    return { ...this.star, coefficients: own, center: [centerX, centerY], sourceScale };
  }
}
