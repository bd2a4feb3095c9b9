// Which calls a team of workers can share.
import { isRecord } from '../common/checks.js';
import type { Call } from './messages.js';

export interface Splitting {
  /** The most members that have work. */
  members: number;
  /** Whether members other than the leader report progress, and whether they hear of a stop. */
  allReport: boolean;
  allStop: boolean;
}

/** Every member holds all the modes and repeats the set-up, so more than these gain little. */
const MOST_FOR_MODES = 4;

const RING_SOLVERS = [
  'solveAxisymmetricPotential',
  'solveAxisymmetricElasticity',
  'solveExteriorHelmholtz',
  'solveInteriorHelmholtz',
];

const fieldOf = (value: unknown, key: string): unknown => (isRecord(value) ? value[key] : undefined);
const lengthOf = (value: unknown): unknown => (Array.isArray(value) ? value.length : undefined);
const counted = (value: unknown): number => (typeof value === 'number' && value >= 1 ? Math.floor(value) : 1);

/** The call has not been checked. Too many or too few members cost time, but change no result. */
export function splittingOf({ solver, problem, options }: Call): Splitting {
  if (solver === 'reconstructStack') return { members: Infinity, allReport: true, allStop: true };
  if (RING_SOLVERS.includes(solver)) {
    const shape = fieldOf(problem, 'body') ?? fieldOf(problem, 'domain');
    const isRevolved = fieldOf(shape, 'kind') === 'revolution';
    return { members: isRevolved ? MOST_FOR_MODES : 1, allReport: false, allStop: false };
  }
  const chains = fieldOf(options, 'chains') ?? lengthOf(fieldOf(fieldOf(options, 'resume'), 'chains'));
  return { members: counted(chains), allReport: false, allStop: true };
}
