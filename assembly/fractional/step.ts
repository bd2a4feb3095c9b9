// One step for the increment w = u − u⁰, in the modes of (K, M) or at the nodes: (K + (c + ρ)M)·w = right side − ρ·M·u⁰.
import { at, get, getInt, getPair, set, setPair, subtractProduct } from '../access';
import { sparseApply } from '../sparse/products';
import { solveSupernodal } from '../sparse/substitution';
import { combine, multiplyEntries } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { Plan } from './plan';

/** The rows of the workspace. */
export const enum Row {
  RightSide,
  /** ∂w/∂ρ */
  Slope,
  Residual,
  Direction,
  Image,
  Scratch,
  Permuted,
  Probes,
}

const MOST_ITERATIONS = 500;
/** Of the errors in energy, squared. The slope only steers Newton's method. */
const TOLERANCE = 1e-22,
  SLOPE_TOLERANCE = 1e-10;


@inline
export function rowOf(plan: Plan, row: Row): usize {
  return at(plan.workspace, row * plan.size);
}

function apply(out: usize, plan: Plan, entries: usize, x: usize): void {
  sparseApply(plan.rowStarts, plan.columnIndices, entries, x, out, 0, plan.size);
}

/**
 * Writes the past less the sources, at the nodes. A source f(u) takes u from the step before, which is unstable where −f′ is far
 * above c. So the excess of −f′ over c, times uⁿ − uⁿ⁻¹, is added to the equation: a term of the size of the lag's own error.
 */
function formNodalTerms(out: usize, plan: Plan): void {
  const last = at(plan.past, plan.width),
    earlier = at(plan.past, 2 * plan.width);
  let steepest = 0.0;
  for (let i = 0; i < plan.size; i++) {
    const u = get(plan.initial, i) + get(last, i);
    let source = 0.0,
      slope = 0.0;
    for (let power = plan.coefficients - 1; power >= 0; power--) {
      slope = slope * u + source;
      source = source * u + get(plan.polynomial, power);
    }
    if (-slope > steepest) steepest = -slope;
    set(out, i, get(earlier, i) - source - get(plan.forcing, i));
  }
  const damping = max(steepest + get(plan.forcing, plan.size) - get(plan.rule, 0), 0);
  set(plan.forcing, plan.size + 1, damping);
  if (damping > 0) combine(out, 1, out, -damping, last, plan.size);
}

/** The loads less the past. */
export function formRightSide(plan: Plan, amplitudes: usize): void {
  const size = plan.size,
    out = rowOf(plan, Row.RightSide);
  let earlier = at(plan.past, 2 * plan.width);
  if (plan.mass) {
    formNodalTerms(rowOf(plan, Row.Scratch), plan);
    apply(out, plan, plan.mass, rowOf(plan, Row.Scratch));
    earlier = out;
  }
  combine(out, 1, at(plan.loads, size), -1, earlier, size);
  for (let k = 0; k < plan.profiles; k++)
    combine(out, 1, out, get(amplitudes, k), at(plan.loads, (2 + k) * size), size);
}

/** Improves x by conjugate gradients. The row of residuals holds the right side, and `energy` is that of u⁰. */
function refine(x: usize, plan: Plan, energy: f64, tolerance: f64): bool {
  const size = plan.size,
    residual = rowOf(plan, Row.Residual),
    direction = rowOf(plan, Row.Direction),
    image = rowOf(plan, Row.Image);
  apply(image, plan, plan.shifted, x);
  energy += dot(x, image, size);
  combine(residual, 1, residual, -1, image, size);
  for (let iteration = 0, before = Infinity; iteration < MOST_ITERATIONS; iteration++) {
    multiplyEntries(image, residual, plan.free, size);
    solveSupernodal(
      image,
      1,
      size,
      plan.order,
      plan.factor,
      plan.supernodes,
      plan.supernodeCount,
      plan.rows,
      rowOf(plan, Row.Permuted),
      plan.buffer,
      0,
    );
    const slope = dot(residual, image, size);
    if (!isFinite(slope + energy)) return false;
    if (slope == 0) return true;
    if (iteration == 0) energy += slope;
    combine(direction, 1, image, slope / before, direction, size);
    apply(image, plan, plan.shifted, direction);
    const length = slope / dot(direction, image, size);
    combine(x, 1, x, length, direction, size);
    // What is left has shrunk as the last residual did, which spares the solve that would confirm it.
    if (slope * (iteration > 0 ? min(slope / before, 1) : 1) <= tolerance * energy) return true;
    combine(residual, 1, residual, -length, image, size);
    before = slope;
  }
  return false;
}

function solveAtNodes(plan: Plan, rate: f64, hasSlope: bool): bool {
  const size = plan.size,
    shift = get(plan.rule, 0) + rate + get(plan.forcing, size + 1),
    residual = rowOf(plan, Row.Residual);
  combine(plan.shifted, 1, plan.stiffness, shift, plan.mass, getInt(plan.rowStarts, size));
  combine(residual, 1, rowOf(plan, Row.RightSide), -rate, plan.loads, size);
  if (!refine(plan.past, plan, shift * dot(plan.initial, plan.loads, size), TOLERANCE)) return false;
  if (!hasSlope) return true;
  apply(residual, plan, plan.mass, plan.past);
  combine(residual, -1, residual, -1, plan.loads, size);
  return refine(rowOf(plan, Row.Slope), plan, 0, SLOPE_TOLERANCE);
}

/** There is an even number of modes. */
function solveInModes(plan: Plan, rate: f64): void {
  const shift = f64x2.splat(get(plan.rule, 0) + rate),
    rates = f64x2.splat(rate);
  const w = plan.past,
    starts = plan.loads,
    values = plan.stiffness,
    right = rowOf(plan, Row.RightSide),
    slope = rowOf(plan, Row.Slope);
  for (let k = 0, size = plan.size; k < size; k += 2) {
    const inverse = f64x2.div(f64x2.splat(1), f64x2.add(shift, getPair(values, k))),
      start = getPair(starts, k);
    const own = f64x2.mul(inverse, subtractProduct(getPair(right, k), rates, start));
    setPair(w, k, own);
    setPair(slope, k, f64x2.neg(f64x2.mul(inverse, f64x2.add(own, start))));
  }
}

/** Leaves w in the first row of the memory, and each probe's u and perhaps ∂u/∂ρ in the row of probes. False if it fails. */
export function solveStep(plan: Plan, rate: f64, hasSlope: bool): bool {
  if (!plan.mass) solveInModes(plan, rate);
  else if (!solveAtNodes(plan, rate, hasSlope)) return false;
  const size = plan.size,
    out = rowOf(plan, Row.Probes);
  for (let p = 0; p < plan.probes; p++) {
    const readout = at(plan.readouts, p * size);
    set(out, 2 * p, get(plan.records, 3 * p) + dot(readout, plan.past, size));
    if (hasSlope) set(out, 2 * p + 1, dot(readout, rowOf(plan, Row.Slope), size));
    if (!isFinite(get(out, 2 * p))) return false;
  }
  return true;
}
