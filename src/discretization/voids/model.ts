// The misfit of voids to an experiment, as a function of their shapes alone: the strengths of the sources are projected out.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import type { Bounds } from '../../numerics/optimize/bounds.js';
import type { Fittable } from '../../numerics/optimize/marquardt-step.js';
import type { Trial } from '../../numerics/optimize/model.js';
import { Projection } from '../../numerics/optimize/projection.js';
import { scaleColumns } from '../../numerics/regularize/scaling.js';
import { combine, dot, norm } from '../../numerics/vector.js';
import { Fence } from '../geometry/fence.js';
import type { Basis } from '../green/basis.js';
import { Kernel } from '../green/kernel.js';
import { ORIGIN, PROBE_BYTES, Probes, slopeProbe, valueProbe } from '../green/probes.js';
import { Sites } from '../green/sites.js';
import type { Experiment } from './experiment.js';
import type { Star } from './star.js';
import { StarBody } from './star-body.js';

export const UNIT_LAPLACE: Basis = { kind: 'laplace-2d', parameter: 1 };
/** The columns of the constant, and of each floating potential, are this large, so that the damping spares them. */
export const CONSTANT_SIZE = 1000;
/** A void keeps at least this radius, and this distance from anything else. */
export const CLEARANCE = 0.01;
/** Just enough damping of the strengths to keep their system regular: ours, and that of the paper's functional. */
export const [LEAST_DAMPING, PAPER_DAMPING] = [1e-12, 1e-10];
const NET_FLUX_WEIGHT = 100;
const SOURCE_SCALES = [0.3, 0.9];

export interface Penalties {
  /** On each void's roughness. */
  shapes: readonly number[];
  /** On the squared strengths. */
  strengths: number;
}

/**
 * The unknowns are those of each star, and then 1/η of the outer sources. The rows are the experiment's, the walls of the
 * voids, and the net flux of each floating one. The columns are the sources, the constant, and each floating potential.
 */
export class VoidModel implements Fittable {
  readonly unknowns: number;
  readonly bodies: StarBody[] = [];
  readonly rows: number;
  readonly kernel: Kernel;
  readonly sites: Sites;
  readonly outline: Fence;
  readonly groups: { projection: Projection; weights: CoreArray }[];
  /** The residuals of all patterns, which those of the penalty follow. */
  readonly fitRows: number;
  penalties: Penalties;
  private readonly matrix: CoreMatrix;
  private readonly feet: CoreArray;
  private readonly directions: CoreArray;
  private readonly sensors: CoreArray;
  private factored?: Trial;

  constructor(
    private readonly scope: Scope,
    readonly experiment: Experiment,
    stars: readonly Star[],
    strengths: number,
  ) {
    const { probes, feet, wallWeights } = experiment;
    const at = { row: probes.count, site: feet.length, unknown: 0 };
    for (const star of stars) {
      this.bodies.push(new StarBody(scope, star, { ...at }));
      [at.row, at.site, at.unknown] = [
        at.row + star.form.points,
        at.site + star.form.sources,
        at.unknown + star.form.terms + 3,
      ];
    }
    const floating = this.bodies.filter(({ star }) => star.type === 'floating');
    const walls = stars.flatMap(({ type, form }) =>
      new Array(form.points).fill(
        type === 'cavity'
          ? slopeProbe(ORIGIN, ORIGIN, wallWeights.slope)
          : valueProbe(ORIGIN, wallWeights.value),
      ),
    );
    this.unknowns = at.unknown + 1;
    this.rows = at.row + floating.length;
    this.kernel = new Kernel(scope, UNIT_LAPLACE, new Probes([...probes.list, ...walls]));
    this.sites = new Sites(scope, at.site).cleared(at.site);
    this.feet = scope.copyOf([...feet.map(({ x }) => x), ...feet.map(({ y }) => y)]);
    this.directions = scope.copyOf([...feet.map(({ nx }) => nx), ...feet.map(({ ny }) => ny)]);
    this.outline = new Fence(scope, scope.copyOf(experiment.chords));
    this.sensors = scope.copyOf(experiment.sensors.flat());
    this.penalties = { shapes: stars.map(() => 0), strengths };

    this.matrix = CoreMatrix.zeros(scope, this.rows, at.site + 1 + floating.length);
    const fill = (block: CoreMatrix, values: number[]): unknown =>
      block.set(CoreMatrix.over(scope.copyOf(values), block.rows, block.columns));
    fill(
      this.matrix.block(0, at.site, at.row, 1),
      [...probes.list, ...walls].map(({ value }) => CONSTANT_SIZE * value[0]),
    );
    floating.forEach(({ star: { form }, at: own }, index) => {
      fill(
        this.matrix.block(own.row, at.site + 1 + index, form.points, 1),
        new Array(form.points).fill(-CONSTANT_SIZE),
      );
      fill(
        this.matrix.block(at.row + index, own.site, 1, form.sources),
        new Array(form.sources).fill(NET_FLUX_WEIGHT),
      );
    });
    this.groups = experiment.groups.map(({ weights, data }) => {
      const sides = CoreMatrix.zeros(scope, data.rows, this.rows);
      sides
        .block(0, 0, data.rows, data.columns)
        .set(CoreMatrix.over(scope.copyOf(data.data), data.rows, data.columns));
      return {
        projection: new Projection(scope, sides, this.matrix.columns),
        weights: scope.uninitialized(this.rows).fill(1).set(weights),
      };
    });
    this.fitRows = this.rows * experiment.groups.reduce((count, { data }) => count + data.rows, 0);
  }

  /** The stars as they were given, with the outer sources at `outerScale`, and the bounds of what is `free`. */
  start(outerScale: number, free: { shapes: boolean; sourceScales: boolean }): [Trial, Bounds] {
    const { scope, bodies } = this;
    const [least, , most] = this.experiment.outerScales;
    const ranges = bodies.flatMap(({ star: { coefficients, center, isCenterFixed, sourceScale } }) => [
      ...coefficients.map((value) => (free.shapes ? [value, -Infinity, Infinity] : [value])),
      ...center.map((value) => (free.shapes && !isCenterFixed ? [value, -Infinity, Infinity] : [value])),
      free.sourceScales ? [sourceScale, ...SOURCE_SCALES] : [sourceScale],
    ]);
    ranges.push([1 / outerScale, 1 / most, 1 / least]);
    const [x, lower, upper] = [0, 1, 2].map((part) =>
      scope.copyOf(ranges.map((range) => range[part] ?? range[0])),
    );
    const residual = scope.zeros(bodies.reduce((count, { penalty }) => count + penalty.rows, this.fitRows));
    return [this.evaluate({ x, residual, fitted: scope.zeros(0), misfit: Infinity }), { lower, upper }];
  }

  evaluate(trial: Trial): Trial {
    this.factored = undefined;
    trial.misfit = Infinity;
    if (!this.place(trial.x)) return trial;
    const { matrix, rows } = this;
    this.kernel.rows(matrix.pointer, matrix.stride, 0, this.sites);
    let first = 0;
    for (const { projection, weights } of this.groups) {
      scaleColumns(projection.transposed.set(matrix, 'transpose'), weights);
      const patterns = projection.solutions.rows;
      projection.factor(
        Math.sqrt(this.penalties.strengths),
        CoreMatrix.over(trial.residual.part(first, patterns * rows), patterns, rows),
      );
      first += patterns * rows;
    }
    this.factored = trial;
    return this.penalize(trial);
  }

  /** Completes a trial whose shapes' penalties alone have changed. */
  penalize(trial: Trial): Trial {
    let first = this.fitRows;
    this.bodies.forEach(({ penalty, at }, index) => {
      if (penalty.rows === 0) return;
      const own = CoreMatrix.over(trial.residual.part(first, penalty.rows)).clear();
      addProduct(
        own,
        -Math.sqrt(this.penalties.shapes[index]),
        penalty,
        CoreMatrix.over(trial.x.part(at.unknown, penalty.columns)),
      );
      first += penalty.rows;
    });
    const misfit = norm(trial.residual);
    trial.misfit = Number.isNaN(misfit) ? Infinity : misfit;
    return trial;
  }

  /** Makes the sources and their strengths those of a trial. */
  settle(trial: Trial): void {
    if (this.factored !== trial) this.evaluate(trial);
  }

  /** The norms of a trial's misfit, without any penalty, and of its strengths. */
  measure(trial: Trial): { misfit: number; strength: number } {
    this.settle(trial);
    const squares = this.groups.reduce((total, { projection: { solutions } }) => {
      const all = this.scope.over(solutions.pointer, solutions.rows * solutions.columns);
      return total + dot(all, all);
    }, 0);
    const own = trial.residual.part(0, this.fitRows);
    return {
      misfit: Math.sqrt(Math.max(0, dot(own, own) - this.penalties.strengths * squares)),
      strength: Math.sqrt(squares),
    };
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    this.settle(at);
    const { rows, unknowns } = this;
    let first = 0;
    for (const { projection, weights } of this.groups) {
      const { solutions } = projection;
      withScope((scope) => {
        const changes = CoreMatrix.uninitialized(scope, solutions.rows * unknowns, rows);
        for (let pattern = 0; pattern < solutions.rows; pattern++) {
          const strengths = solutions.block(pattern, 0, 1, solutions.columns).pointer;
          withScope((inner) =>
            changes
              .block(pattern * unknowns, 0, unknowns, rows)
              .set(this.changesOf(inner, at.x, strengths), 'transpose'),
          );
        }
        const projected = projection.project(scope, scaleColumns(changes, weights));
        for (let pattern = 0; pattern < solutions.rows; pattern++, first += rows)
          out
            .block(first, 0, rows, unknowns)
            .set(projected.block(pattern * unknowns, 0, unknowns, rows), 'transpose');
      });
    }
    out.block(first, 0, out.rows - first, unknowns).clear();
    this.bodies.forEach(({ penalty, at: { unknown } }, index) => {
      out
        .block(first, unknown, penalty.rows, penalty.columns)
        .set(penalty)
        .scale(Math.sqrt(this.penalties.shapes[index]));
      first += penalty.rows;
    });
    return out;
  }

  /** How the rows change with the unknowns, at fixed strengths. */
  private changesOf(scope: Scope, x: CoreArray, strengths: number): CoreMatrix {
    const { kernel, sites, bodies } = this;
    const changes = CoreMatrix.zeros(scope, this.rows, this.unknowns);
    const totals = scope.zeros(3 * kernel.count);
    const add = (site: number, directions: number, chain: CoreMatrix, unknown: number): void => {
      const motions = CoreMatrix.uninitialized(scope, kernel.count, chain.rows);
      scope.kernels.sourceSensitivities(
        motions.pointer,
        totals.pointer,
        kernel.records,
        kernel.count,
        sites.pointer + 8 * site,
        sites.stride,
        directions,
        strengths + 8 * site,
        chain.rows - 2,
      );
      addProduct(changes.block(0, unknown, kernel.count, chain.columns), 1, motions, chain);
    };
    const outer = scope.zeros(this.feet.length / 2 + 2);
    const scale = this.outerScaleOf(x);
    outer.part(0, outer.length - 2).fill(-scale * scale);
    add(0, this.directions.pointer, CoreMatrix.over(outer), this.unknowns - 1);
    for (const body of bodies) add(body.at.site, body.sourceDirections, body.chain, body.at.unknown);
    for (const body of bodies) body.addWallMotion(changes, totals, x);
    return changes;
  }

  outerScaleOf(x: CoreArray): number {
    return 1 / x.view()[this.unknowns - 1];
  }

  /** Moves the walls and the sources. Returns whether the voids lie apart, within the body and off the sensors. */
  private place(x: CoreArray): boolean {
    const { scope, sites, bodies, feet, directions, kernel } = this;
    const count = feet.length / 2;
    for (const axis of [0, 1]) {
      const plane = scope.over(sites.pointer + 8 * axis * sites.stride, count);
      combine(
        plane,
        1,
        feet.part(axis * count, count),
        this.outerScaleOf(x) - 1,
        directions.part(axis * count, count),
      );
    }
    const radii = bodies.map((body) =>
      body.place(
        x,
        kernel.records + PROBE_BYTES * body.at.row,
        sites.pointer + 8 * body.at.site,
        sites.stride,
      ),
    );
    return bodies.every(
      (body, index) =>
        radii[index] >= CLEARANCE &&
        this.outline.clearance(body.points, -1) >= CLEARANCE &&
        body.fence.clearance(this.sensors, 1) >= CLEARANCE &&
        bodies.every((other) => other === body || other.fence.clearance(body.points, 1) >= CLEARANCE),
    );
  }
}
