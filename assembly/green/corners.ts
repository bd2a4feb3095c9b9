// The modes R(r)·cos(νψ + δ) of a corner, in the plane. A site is the tip, and its normal holds ν, δ and the direction
// of ψ = 0, opposite to which lies the cut. The gradient takes the place of the offset x, with A = 1.
import { get, set } from '../access';
import { atan2, cos, exp, pow, sin } from '../elementary/scalar';
import { besselIK, besselJY } from '../special/bessel';
import { A, EXPONENT, Kind, kindOf, PARAMETER, RESULT, SQUARE, V, X, Y } from './layout';

/** (r/L)^ν, J_ν(kr) or I_ν(kr)·exp(−exponent). */
function radialFactor(basis: usize, order: f64, r: f64, workspace: usize): f64 {
  const kind = kindOf(basis);
  if (kind == Kind.CornerPower) return pow(r / get(basis, PARAMETER), order);
  const x = r * get(basis, PARAMETER);
  if (kind == Kind.CornerBessel) return f64x2.extract_lane(besselJY(order, x, workspace), 0);
  return f64x2.extract_lane(besselIK(order, x, true, workspace), 0) * exp(x - get(basis, EXPONENT));
}

export function storeCornerModes(
  w: usize,
  end: usize,
  basis: usize,
  normals: usize,
  step: usize,
  hasSlope: bool,
): void {
  const kind = kindOf(basis);
  const k = get(basis, PARAMETER);
  for (const workspace = w + RESULT; w < end; w += 8, normals += 8) {
    const order = get(normals, 0),
      axis = get(normals + 2 * step, 0);
    const x = get(w + X, 0),
      y = get(w + Y, 0);
    const r = sqrt(get(w + SQUARE, 0));
    const cosine = cos(axis),
      sine = sin(axis);
    const phase = order * atan2(cosine * y - sine * x, cosine * x + sine * y) + get(normals + step, 0);
    const radial = radialFactor(basis, order, r, workspace);
    const angular = cos(phase);
    set(w + V, 0, radial * angular);
    if (!hasSlope) continue;
    let slope = (order * radial) / r;
    const across = -slope * sin(phase);
    if (kind != Kind.CornerPower)
      slope += (kind == Kind.CornerBessel ? -k : k) * radialFactor(basis, order + 1, r, workspace);
    set(w + X, 0, (slope * angular * x - across * y) / r);
    set(w + Y, 0, (slope * angular * y + across * x) / r);
    set(w + A, 0, 1);
  }
}
