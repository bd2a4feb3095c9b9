// What two levels of a discretisation tell of its error, and how far it may be refined.
import type { Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';

/**
 * The errors of the finer and of the coarser of two grids, as shares of their difference. Halving the spacing divides the
 * error by 8 as a rule, and by 4 at least.
 */
export const [FINER_SHARE, COARSER_SHARE] = [1 / 3, 8 / 7];

/** Unless the user asks for more. */
export const MOST_NODES = 1200;

export const requireNodes = (nodes: number, bytes: number, maxMemory: number): void =>
  requireMemory(`a wall of ${nodes} nodes`, bytes, maxMemory, 'raise maxMemory, or lower options.nodes');

export const memoryLimit = (nodes: number): Warning => ({
  code: 'MEMORY_LIMIT',
  message: `a finer grid of ${nodes} nodes did not fit, so a coarser one was kept; raise maxMemory`,
});
