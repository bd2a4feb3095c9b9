// The memory and the work of a discretisation, from its counts alone.
import { formatBytes, requireMemory } from '../../common/memory-budget.js';
import { WellposedError } from '../../common/errors.js';
import { APPLY_BYTES, FEWEST_PLACES } from '../rings/block-system.js';
import { TILE } from '../rings/harmonics.js';
import { LONGEST_RESIDENT, streamedRows } from '../rings/long-ring.js';
import type { Engine } from './layout.js';

export interface Counts {
  engine: Engine;
  /** Of one block. */
  rows: number;
  columns: number;
  angles: number;
  /** Of the blocks. */
  isComplex: boolean;
  /** Whether the factors outlive the solve. */
  keeps: boolean;
}

/** What the core can hold, with room to spare for its tables. */
const CORE_BYTES = 0xe0000000;
const SMALL_BYTES = 0x200000;

const blockBytes = ({ rows, columns, isComplex }: Counts): number =>
  8 * rows * columns * (isComplex ? 2 : 1) + 128;

/** All but the batch of blocks. */
function fixedBytes(counts: Counts): number {
  const { engine, rows, columns, angles, keeps } = counts;
  if (engine === 'circles') {
    const isResident = angles <= LONGEST_RESIDENT;
    // The symbols, the data, their copy for the check, and a row of witnesses; in the core, an FFT's room and the result.
    const arrays = rows * columns * (keeps ? 3 : 1) + (isResident ? 4 * rows + 1 : 2 * rows + (rows - 1));
    return 16 * angles * arrays + (isResident ? SMALL_BYTES : 32 * SMALL_BYTES);
  }
  const modes = Math.floor(angles / 2) + 1;
  const block = blockBytes(counts);
  const check = Math.min(modes * block, Math.max(APPLY_BYTES, (3 * FEWEST_PLACES * modes * block) / rows));
  const tiles = engine === 'rings' ? 200 * TILE * (angles + 400) : 0;
  return (
    16 * angles * (5 * rows + 4 * columns) +
    2 * block +
    check +
    tiles +
    SMALL_BYTES +
    (keeps ? 3 * modes * block : 0)
  );
}

/** Refuses what cannot fit, and returns how many blocks may be held at once. */
export function batchWithin(counts: Counts, maxMemory: number): number {
  const { engine, rows, columns, angles } = counts;
  const work =
    engine === 'dense'
      ? `a dense system of ${rows}×${columns}`
      : `a solve with ${engine === 'circles' ? `${angles} nodes on each circle` : `${rows} rows on each of ${angles} angles`}`;
  const [fixed, block] = [fixedBytes(counts), blockBytes(counts)];
  requireMemory(
    work,
    fixed + block,
    maxMemory,
    'raise options.maxMemory, or use fewer nodes or a lower wavenumber',
  );
  if (engine === 'circles' && angles > LONGEST_RESIDENT) streamedRows(angles);
  const inCore = engine === 'circles' ? 0 : fixedBytes({ ...counts, keeps: false });
  if (inCore + block > CORE_BYTES || angles >= 0x40000000)
    throw new WellposedError(
      'TOO_LARGE',
      `${work} needs about ${formatBytes(fixed + block)}, which is more than WebAssembly can address; use fewer nodes or a lower wavenumber`,
    );
  return Math.floor(Math.min(maxMemory - fixed, CORE_BYTES - inCore) / block);
}

/** Roughly, in floating-point operations. */
export function workOf({ engine, rows, columns, angles, isComplex }: Counts): number {
  if (engine === 'circles') return 1000 * rows * columns * angles;
  return (isComplex ? 8 : 2) * rows * columns * columns * (Math.floor(angles / 2) + 1);
}
