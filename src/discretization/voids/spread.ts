// How closely a stage fixes its shapes. Its penalty is read as a prior, and the model as linear.
import { withScope } from '../../../bindings/scope.js';
import { atan2, cos, sin } from '../../numerics/elementary.js';
import { CoreCholesky } from '../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addGram, solveTriangularInPlace } from '../../numerics/linalg/core/products.js';
import { sumOf } from '../../numerics/lists.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import { dot } from '../../numerics/vector.js';
import type { Point } from '../geometry/types.js';
import type { Stage } from './descent.js';
import { type Star, tablesOf, weighedBy } from './star.js';

/** A number that depends on one star, with its gradient in the coefficients and the centre. */
export interface Functional {
  value: number;
  gradient: number[];
}

export class Spread {
  /** The squared roughness of all the stars, and its sum with their weights. */
  readonly roughness: number;
  readonly penalty: number;
  /** The degrees of freedom that the shapes take from the readings. */
  readonly freedom: number;
  /** The logarithm of the prior's volume over the posterior's, twice. */
  readonly complexity: number;
  private readonly lower: Float64Array;
  /** The first unknown of each star among those that are free. */
  private readonly firsts: number[] = [];
  private readonly count: number;

  /** No unknown is expected to pass the body's size, which bounds those that neither data nor penalty do. */
  constructor(
    readonly stage: Stage,
    readonly noise: number,
  ) {
    const { stars, gram, penalties } = stage;
    const order = Math.sqrt(gram.length);
    const free: number[] = [];
    let unknown = 0;
    for (const { form, isCenterFixed } of stars) {
      this.firsts.push(free.length);
      for (let own = 0; own < form.terms + (isCenterFixed ? 0 : 2); own++) free.push(unknown + own);
      unknown += form.terms + 3;
    }
    const count = (this.count = free.length);
    const data = new Float64Array(count * count).map(
      (_, entry) => gram[free[Math.floor(entry / count)] * order + free[entry % count]],
    );
    const largest = Math.max(...penalties.shapes, ...free.map((index) => gram[index * (order + 1)]));
    const floor = Math.max(4 * noise * noise, 1e-12 * largest, 1e-200);
    const roughnesses = stars.map(({ form, coefficients }) =>
      Array.from({ length: form.penalty.rows }, (_, row) =>
        weighedBy(form.penalty.data, coefficients, row * form.terms),
      ).reduce((sum, part) => sum + part * part, 0),
    );
    this.roughness = sumOf(roughnesses);
    this.penalty = weighedBy(penalties.shapes, roughnesses);
    [this.lower, this.freedom, this.complexity] = withScope((scope) => {
      const [priors, sums, seen] = [scope.zeros(count * count), scope.copyOf(data), scope.copyOf(data)];
      const [prior, posterior] = [priors, sums].map((entries) => {
        const matrix = CoreMatrix.over(entries, count, count).addToDiagonal(floor);
        stars.forEach(({ form: { penalty, terms } }, index) => {
          if (penalty.rows === 0) return;
          const own = matrix.block(this.firsts[index], this.firsts[index], terms, terms);
          addGram(
            own,
            penalties.shapes[index],
            CoreMatrix.over(scope.copyOf(penalty.data), penalty.rows, terms),
            'adjoint',
          );
        });
        return CoreCholesky.factor(matrix, 'the precision of the shapes');
      });
      const [lower, complexity] = [sums.copy(), posterior.logDeterminant() - prior.logDeterminant()];
      posterior.invertInPlace();
      return [lower, dot(sums, seen), complexity];
    });
  }

  /** −2·log of the marginal likelihood. */
  score(): number {
    const objective = this.stage.misfit * this.stage.misfit + this.penalty;
    return this.complexity + objective / (this.noise * this.noise);
  }

  variancesOf(star: number, functionals: readonly Functional[]): Float64Array {
    const { form, isCenterFixed } = this.stage.stars[star];
    const gradients = new Float64Array(functionals.length * this.count);
    functionals.forEach(({ gradient }, row) =>
      gradients.set(
        gradient.slice(0, form.terms + (isCenterFixed ? 0 : 2)),
        row * this.count + this.firsts[star],
      ),
    );
    return withScope((scope) => {
      const rows = CoreMatrix.over(scope.copyOf(gradients), functionals.length, this.count);
      solveTriangularInPlace(CoreMatrix.over(scope.copyOf(this.lower), this.count, this.count), rows, {
        triangle: 'lower',
        form: 'transpose',
        side: 'right',
      });
      return rowEnergies(scope, rows.scale(this.noise)).copy();
    });
  }
}

/** How far a star's wall lies beyond a point near it, along the normal. */
export function gapAt({ form, coefficients, center }: Star, [x, y]: Point): Functional {
  const [dx, dy] = [x - center[0], y - center[1]];
  const angle = atan2(dy, dx);
  const { radius, slope } = form.basisAt(angle);
  const [r, rate, cosine, sine] = [
    weighedBy(radius, coefficients),
    weighedBy(slope, coefficients),
    cos(angle),
    sin(angle),
  ];
  const speed = Math.sqrt(r * r + rate * rate);
  return {
    value: ((r - Math.sqrt(dx * dx + dy * dy)) * r) / speed,
    gradient: [
      ...radius.map((part) => (part * r) / speed),
      (r * cosine + rate * sine) / speed,
      (r * sine - rate * cosine) / speed,
    ],
  };
}

/** Its area, and the x and y of its centroid. */
export function momentsOf({ form, coefficients, center }: Star): Functional[] {
  const { points, terms } = form;
  const { radii, directions } = tablesOf(form, points);
  const step = (2 * Math.PI) / points;
  const [area, ...moments] = [0, 1, 2].map((): Functional => ({
    value: 0,
    gradient: new Array<number>(terms).fill(0),
  }));
  for (let point = 0; point < points; point++) {
    const r = weighedBy(radii, coefficients, point * terms);
    [area, ...moments].forEach((sum, part) => {
      const rate = step * r * (part === 0 ? 1 : r * directions[(part - 1) * points + point]);
      sum.value += (rate * r) / (part === 0 ? 2 : 3);
      for (let term = 0; term < terms; term++) sum.gradient[term] += rate * radii[point * terms + term];
    });
  }
  const centroid = moments.map(({ value, gradient }, axis) => ({
    value: center[axis] + value / area.value,
    gradient: [
      ...gradient.map((rate, term) => (rate - (value * area.gradient[term]) / area.value) / area.value),
      1 - axis,
      axis,
    ],
  }));
  return [{ value: area.value, gradient: [...area.gradient, 0, 0] }, ...centroid];
}
