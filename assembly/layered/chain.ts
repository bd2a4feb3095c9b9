// Preconditioned Crank–Nicolson moves on a stack of layers. A state is two step sizes, the hyperlayers' white noise w, and ξ.
//
// The field is v̄(w) + R(w)⁻ᵀξ. With a linear map, w has the potential Ψ and each draw takes a fresh ξ. With a nonlinear one the
// stack holds a linearisation, ξ moves too, and the potential gains the excess of the true misfit over the linearised one.
import { at, get, set } from '../access';
import { recordDraw } from '../chains/record';
import { TRANSPOSE_A } from '../dense/layout';
import { addMatrixVector } from '../dense/matrix-vector';
import { nextUniform } from '../random/generator';
import { randomNormal } from '../random/variates';
import { combine, scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { layeredMarginal, LayerStack, solveCasTriangle } from './stack';
import { addCasSeries } from './synthesis';

// The moves. STAY evaluates a state as it is, and is always accepted.
const LAYERS = 0,
  FIELD = 1,
  STAY = 2;
const STEP_SIZES = 2;
const TARGET_ACCEPTANCE: f64 = 0.3;

/** What follows from w. */
@unmanaged
class Conditional {
  marginal: f64;
  factor: usize;
  mean: usize;
  /** The coefficients of the last hyperlayer. */
  exponent: usize;
}

/** src/solvers/bayes/layered/fourier/sampler.ts fills it. */
@unmanaged
class LayeredChain {
  /** The prior's mean. */
  level: f64;
  excess: f64;
  stack: LayerStack;
  isNonlinear: i32;
  current: Conditional;
  proposed: Conditional;
  /** The proposed w and ξ. */
  white: usize;
  field: usize;
  proposedField: usize;
  /** The field at `count` places, then the coefficients to average: of the field, and of the last hyperlayer. */
  draw: usize;
  count: i32;
  output: usize;
}

/** Overwrites ξ with v̄ + R⁻ᵀξ. */
function colour(stack: LayerStack, given: Conditional, x: usize): void {
  solveCasTriangle(stack.basis, given.factor, x, TRANSPOSE_A);
  combine(x, 1, x, 1, given.mean, stack.basis.size);
}

/** Returns whether the proposal could be factored. For a nonlinear map it writes the proposed field. */
export function proposeLayeredMove(record: usize, state: usize, random: usize, move: i32): bool {
  const chain = changetype<LayeredChain>(record),
    stack = chain.stack,
    size = stack.basis.size,
    hidden = stack.depth * size;
  memory.copy(chain.white, at(state, STEP_SIZES), 8 * (hidden + size));
  if (move != STAY) {
    const first = move == FIELD ? hidden : 0,
      length = move == FIELD ? size : hidden,
      step = get(state, move),
      moved = at(chain.white, first);
    randomNormal(random, moved, length);
    combine(moved, step, moved, sqrt(1 - step * step), at(state, STEP_SIZES + first), length);
  }
  const given = move == FIELD ? chain.current : chain.proposed;
  if (move != FIELD) {
    given.marginal = layeredMarginal(changetype<usize>(stack), chain.white, given.factor, given.mean);
    if (hidden) memory.copy(given.exponent, at(stack.fields, hidden - size), 8 * size);
  }
  if (given.marginal == Infinity) return false;
  if (chain.isNonlinear) {
    memory.copy(chain.proposedField, at(chain.white, hidden), 8 * size);
    colour(stack, given, chain.proposedField);
  }
  return true;
}

/** (½vᵀGv − bᵀv)/noise² */
function linearMisfit(stack: LayerStack, field: usize): f64 {
  const basis = stack.basis,
    slope = basis.workspace;
  scale(slope, -1, stack.load, basis.size);
  addMatrixVector(slope, 0.5, stack.gram, basis.size, basis.size, basis.size, field);
  return stack.precision * dot(slope, field, basis.size);
}

/**
 * Accepts or rejects the proposal, whose nonlinear misfit is ½‖residual/noise‖². During the burn-in `adaptation` counts the steps
 * from 1; afterwards it is 0.
 */
export function decideLayeredMove(
  record: usize,
  state: usize,
  random: usize,
  move: i32,
  misfit: f64,
  adaptation: f64,
): bool {
  const chain = changetype<LayeredChain>(record),
    stack = chain.stack,
    size = stack.basis.size,
    proposed = chain.proposed;
  const excess = chain.isNonlinear ? misfit - linearMisfit(stack, chain.proposedField) : 0;
  if (move != STAY) {
    const fall = chain.excess - excess + (move == FIELD ? 0 : chain.current.marginal - proposed.marginal);
    const isAccepted = Math.log(1 - nextUniform(random)) <= fall;
    if (adaptation > 0)
      set(
        state,
        move,
        min(1, get(state, move) * Math.exp((f64(isAccepted) - TARGET_ACCEPTANCE) / sqrt(adaptation))),
      );
    if (!isAccepted) return false;
  }
  memory.copy(at(state, STEP_SIZES), chain.white, 8 * (stack.depth + 1) * size);
  memory.copy(chain.field, chain.isNonlinear ? chain.proposedField : proposed.mean, 8 * size);
  chain.excess = excess;
  if (move != FIELD) {
    chain.proposed = chain.current;
    chain.current = proposed;
  }
  return true;
}

/** Adds a draw at the current state to a chain's record. */
export function recordLayeredDraw(record: usize, random: usize, draws: usize): void {
  if (!draws) return;
  const chain = changetype<LayeredChain>(record),
    size = chain.stack.basis.size,
    count = chain.count;
  if (!chain.isNonlinear) {
    randomNormal(random, chain.proposedField, size);
    colour(chain.stack, chain.current, chain.proposedField);
  }
  for (let i = 0; i < count; i++) set(chain.draw, i, chain.level);
  addCasSeries(chain.draw, chain.output, chain.isNonlinear ? chain.field : chain.proposedField);
  memory.copy(at(chain.draw, count), chain.field, 8 * size);
  memory.copy(at(chain.draw, count + size), chain.current.exponent, 8 * size);
  recordDraw(draws, chain.draw);
}

/** Steps of a linear problem, after `first` earlier ones. With no record of `draws` it adapts. Returns how many were accepted. */
export function advanceLayeredChain(
  record: usize,
  state: usize,
  random: usize,
  draws: usize,
  first: f64,
  steps: i32,
): i32 {
  const hasLayers = changetype<LayeredChain>(record).stack.depth > 0;
  let accepted = 0;
  for (let step = 1; step <= steps; step++) {
    if (hasLayers) proposeLayeredMove(record, state, random, LAYERS);
    if (!hasLayers || decideLayeredMove(record, state, random, LAYERS, 0, draws ? 0 : first + step))
      accepted++;
    recordLayeredDraw(record, random, draws);
  }
  return accepted;
}
