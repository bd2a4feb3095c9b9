// Layers u₀ … u_J with Lⱼuⱼ = wⱼ, each the exponent of the next, and the marginal likelihood of readings of the last.
import { at, get, set } from '../access';
import { moveRows, scaleBlock } from '../dense/blocks';
import { factorCholesky } from '../dense/cholesky';
import { TRANSPOSE_A, UNIT_DIAGONAL, UPPER } from '../dense/layout';
import { factorLu } from '../dense/lu';
import { addGram } from '../dense/multiply';
import { diagonalProduct } from '../dense/pivots';
import { solveTriangular } from '../dense/triangular';
import { sumOfLogarithms } from '../sparse/multifrontal';
import { divideEntries, scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { CasBasis, casToGrid, gridSize } from './basis';
import { assembleCasLayer } from './layer';

/** src/solvers/bayes/layered/fourier/stack.ts fills it. */
@unmanaged
export class LayerStack {
  /** 1/noise² */
  precision: f64;
  /** J */
  depth: i32;
  basis: CasBasis;
  /** L₀ */
  diagonal: usize;
  /** For each of the layers 1 to J: ln κ̄ and the gain; the LU factors; their permutation; the exponents on the grid. */
  constants: usize;
  matrices: usize;
  permutations: usize;
  exponents: usize;
  /** The coefficients of u₀ … u_J. */
  fields: usize;
  /** HᵀH and Hᵀy. */
  gram: usize;
  load: usize;
}

/** Writes Lⱼ from uⱼ₋₁, and returns it. */
function assemble(stack: LayerStack, layer: i32): usize {
  const basis = stack.basis,
    above = layer - 1;
  const matrix = at(stack.matrices, above * basis.size * basis.size),
    exponents = at(stack.exponents, above * gridSize(basis));
  casToGrid(basis, at(stack.fields, above * basis.size), 1);
  memory.copy(exponents, basis.grids, 8 * gridSize(basis));
  const constants = at(stack.constants, 2 * above);
  assembleCasLayer(matrix, changetype<usize>(basis), exponents, get(constants, 0), get(constants, 1));
  return matrix;
}

/** Returns the permutation. */
function factorLayer(stack: LayerStack, layer: i32, matrix: usize): usize {
  const basis = stack.basis,
    permutation = stack.permutations + 4 * (layer - 1) * (basis.size + 1);
  factorLu(matrix, basis.size, basis.size, permutation, 0, basis.workspace);
  return permutation;
}


@inline
export function solveCasTriangle(basis: CasBasis, triangle: usize, x: usize, flags: i32): void {
  solveTriangular(x, 1, triangle, basis.size, basis.size, 1, flags, basis.workspace);
}

/** Writes the first `count` fields, from as many white noises. */
export function descendLayers(record: usize, white: usize, count: i32): void {
  const stack = changetype<LayerStack>(record),
    basis = stack.basis,
    size = basis.size;
  divideEntries(stack.fields, white, stack.diagonal, size);
  for (let layer = 1; layer < count; layer++) {
    const matrix = assemble(stack, layer),
      field = at(stack.fields, layer * size);
    moveRows(field, 1, at(white, layer * size), 1, factorLayer(stack, layer, matrix), size, 1, false);
    solveCasTriangle(basis, matrix, field, UNIT_DIAGONAL);
    solveCasTriangle(basis, matrix, field, UPPER);
  }
}


@inline
function logDiagonal(basis: CasBasis, matrix: usize): f64 {
  return diagonalProduct(basis.workspace, matrix, basis.size, basis.size, 0);
}

/** Adds L_JᵀL_J to a lower triangle, and returns log|det L_J|. */
function addPriorPrecision(stack: LayerStack, white: usize, out: usize): f64 {
  const basis = stack.basis,
    size = basis.size;
  if (stack.depth == 0) {
    for (let k = 0; k < size; k++)
      set(out, k * (size + 1), get(out, k * (size + 1)) + get(stack.diagonal, k) * get(stack.diagonal, k));
    return sumOfLogarithms(stack.diagonal, size);
  }
  descendLayers(changetype<usize>(stack), white, stack.depth);
  const matrix = assemble(stack, stack.depth);
  addGram(out, size, 1, matrix, size, size, size, TRANSPOSE_A, basis.workspace);
  factorLayer(stack, stack.depth, matrix);
  return logDiagonal(basis, matrix);
}

/**
 * Ψ = −½bᵀv̄ + ½ log det P − log|det L| for the hyperlayers' white noise, with P = LᵀL + G; Infinity if a factorisation fails.
 * Writes P's lower Cholesky factor, and v̄ = P⁻¹b.
 */
export function layeredMarginal(record: usize, white: usize, factor: usize, mean: usize): f64 {
  const stack = changetype<LayerStack>(record),
    basis = stack.basis,
    size = basis.size;
  scaleBlock(factor, basis.size, stack.precision, stack.gram, basis.size, size, size);
  const logPrior = addPriorPrecision(stack, white, factor);
  if (factorCholesky(factor, basis.size, size, 0, basis.workspace) >= 0) return Infinity;
  scale(mean, stack.precision, stack.load, size);
  solveCasTriangle(basis, factor, mean, 0);
  const value = logDiagonal(basis, factor) - logPrior - dot(mean, mean, size) / 2;
  solveCasTriangle(basis, factor, mean, TRANSPOSE_A);
  return isFinite(value) ? value : Infinity;
}
