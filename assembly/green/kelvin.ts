// Kelvin's solution of the Cauchy–Navier equations.
import { get, plusProduct, subtractProduct } from '../access';
import {
  both,
  DIRECTION,
  dotOfThree,
  NORMAL,
  offsetAlong,
  PARAMETER,
  PLANE,
  RESULT,
  SHEAR,
  SLOPE_WEIGHT,
  V,
  VALUE_WEIGHT,
  X,
  Y,
  Z,
} from './layout';

/**
 * What a probe reads of unit forces along ν, z × ν and z, for a level ν. V holds 1/4πd.
 * The reading is the force times α·e + β·n + γ·x.
 */
export function readKelvin(
  w: usize,
  end: usize,
  basis: usize,
  probe: usize,
  normals: usize,
  step: usize,
): void {
  const lame = get(basis, PARAMETER),
    shear = get(basis, SHEAR);
  const a = get(probe, VALUE_WEIGHT) / (2 * shear * (lame + 2 * shear));
  const b = get(probe, SLOPE_WEIGHT) / (lame + 2 * shear);
  const along = f64x2.splat(a * (lame + 3 * shear)),
    across = f64x2.splat(a * (lame + shear));
  const skew = f64x2.splat(b * shear),
    radial = f64x2.splat(3 * b * (lame + shear));
  const nx = both(probe, NORMAL),
    ny = both(probe, NORMAL + 1),
    nz = both(probe, NORMAL + 2);
  const ex = both(probe, DIRECTION),
    ey = both(probe, DIRECTION + 1),
    ez = both(probe, DIRECTION + 2);
  const facing = f64x2.mul(skew, dotOfThree(nx, ex, ny, ey, nz, ez));
  for (; w < end; w += 16, normals += 16) {
    const g = v128.load(w, V);
    const inverseSquare = f64x2.mul(f64x2.mul(g, g), f64x2.splat(16 * Math.PI * Math.PI));
    const cube = f64x2.mul(g, inverseSquare);
    const xn = offsetAlong(w, nx, ny, nz);
    const xe = offsetAlong(w, ex, ey, ez);
    const alpha = subtractProduct(f64x2.mul(along, g), f64x2.mul(skew, xn), cube);
    const beta = f64x2.neg(f64x2.mul(f64x2.mul(skew, xe), cube));
    const gamma = f64x2.mul(
      cube,
      plusProduct(facing, xe, subtractProduct(across, f64x2.mul(radial, xn), inverseSquare)),
    );
    const x = dotOfThree(alpha, ex, beta, nx, gamma, v128.load(w, X));
    const y = dotOfThree(alpha, ey, beta, ny, gamma, v128.load(w, Y));
    const cosine = v128.load(normals),
      sine = v128.load(normals + step);
    v128.store(w, plusProduct(f64x2.mul(cosine, x), sine, y), RESULT);
    v128.store(w, subtractProduct(f64x2.mul(cosine, y), sine, x), RESULT + PLANE);
    v128.store(w, dotOfThree(alpha, ez, beta, nz, gamma, v128.load(w, Z)), RESULT + 2 * PLANE);
  }
}
