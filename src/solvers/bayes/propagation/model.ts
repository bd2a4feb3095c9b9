// A problem, checked and with its matrices in sparse form.
import { withScope } from '../../../../bindings/scope.js';
import { checkFields } from '../../../common/checks.js';
import { invalidInput, rounded, unexpected, type Warning } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { SparseMatrix } from '../../../common/shapes.js';
import { readOperator } from '../../../discretization/rays/operator-input.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import { differences, penaltyOf } from '../../../numerics/regularize/penalty.js';
import { nonzerosOf } from '../../../numerics/sparse/nonzeros.js';
import { rangeOf } from '../../../numerics/vector.js';
import { type CountedBins, readCounts, SET_UP_FIELDS } from './bins.js';
import { Support } from './support.js';
import type { CountProblem } from './types.js';

/** Within these, no square or product of the entries leaves the range of a double. */
const [LEAST_SIZE, MOST_SIZE] = [1e-40, 1e40];
/** For the vectors of every method, and for making a penalty. */
const [BYTES_PER_BIN, BYTES_PER_COLUMN] = [130, 600];

export interface Entries extends SparseMatrix {
  largest: number;
}

export interface CountModel extends CountedBins {
  source: OperatorSource;
  operator: Entries;
  penalty: Entries;
  /** The dimension of a named penalty's null space. */
  nullity: number | undefined;
  support: Support;
  /** The memory of the sites and their vectors. */
  bytes: number;
  warnings: Warning[];
}

function readEntries(name: 'operator' | 'penalty', matrix: SparseMatrix): Entries {
  const { rowStarts, columnIndices, values } = matrix;
  const [least, most] = values.length > 0 ? withScope((scope) => rangeOf(scope.copyOf(values))) : [0, 0];
  if (name === 'operator' && least < 0) {
    const place = values.indexOf(least);
    throw unexpected(
      `operator[${rowStarts.findLastIndex((start) => start <= place)}][${columnIndices[place]}]`,
      least,
      'no negative entry, since each is a mean count',
    );
  }
  const largest = Math.max(most, -least);
  if (largest === 0) throw invalidInput(`${name} is 0 everywhere; expected at least one entry`);
  if (largest < LEAST_SIZE || largest > MOST_SIZE)
    throw invalidInput(
      `the largest entry of ${name} is ${rounded(largest)}; expected ${LEAST_SIZE} to ${MOST_SIZE}, so change its unit`,
    );
  return { ...matrix, largest };
}

/** Differences vanish on products of polynomials of lower degree along each axis. */
function nullityOf(penalty: CountProblem['penalty'], shape: readonly number[]): number | undefined {
  if (typeof penalty !== 'string') return undefined;
  const order = ['identity', 'first-difference', 'second-difference'].indexOf(penalty);
  return shape.reduce((product, extent) => product * Math.min(extent, order), 1);
}

export function readModel(problem: CountProblem, maxMemory: number): CountModel {
  checkFields('problem', problem, [...SET_UP_FIELDS, 'counts', 'penalty', 'shape', 'support', 'functionals']);
  const { source, shape: grid } = readOperator('operator', problem.operator, maxMemory);
  const { rows, columns } = source;
  const warnings: Warning[] = [];
  const bins = readCounts(problem, rows, warnings);
  const vectorBytes = BYTES_PER_BIN * rows + BYTES_PER_COLUMN * columns;
  requireMemory(
    `a problem of ${rows} bins and ${columns} unknowns`,
    vectorBytes,
    maxMemory,
    'raise maxMemory',
  );
  const support = new Support(problem.support, columns);

  const { shape = grid ?? [columns], penalty: given = columns > 1 ? 'first-difference' : 'identity' } =
    problem;
  const roughness = penaltyOf({ penalty: given, shape }, columns);
  const penalty = readEntries(
    'penalty',
    roughness ? nonzerosOf('penalty', roughness, maxMemory) : differences([1], [columns]),
  );
  const operator = readEntries('operator', nonzerosOf('operator', source, maxMemory));
  const bytes =
    vectorBytes + BYTES_PER_BIN * penalty.rows + 24 * (operator.values.length + penalty.values.length);
  const nullity = support.isWhole || given === 'identity' ? nullityOf(given, shape) : undefined;
  return { ...bins, source, operator, penalty, nullity, support, bytes, warnings };
}
