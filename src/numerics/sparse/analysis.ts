// The symbolic step of the sparse Cholesky factorisation: all that depends on the pattern alone.
import { withScope } from '../../../bindings/scope.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { CoreSparse } from './input.js';

/** The i32 of a supernode's record (assembly/sparse/supernodes.ts). */
const RECORD_LENGTH = 8;
const MEND = 'raise maxMemory, or use conjugateGradient';

export interface Analysis {
  size: number;
  /** The variables in elimination order. */
  order: Int32Array;
  supernodes: Int32Array;
  supernodeCount: number;
  /** The rows below each supernode's diagonal block. */
  rows: Int32Array;
  /** Where each entry of the matrix goes among the factor's values. */
  targets: Int32Array;
  valueCount: number;
  /** The numbers that the updates waiting for their parents take at most. */
  updateRoom: number;
  /** The entries on and below the factor's diagonal, explicit zeros included. */
  entries: number;
  mostRowsBelow: number;
}

export function analyse(
  { rows: size, rowStarts, columnIndices }: CoreSparse,
  maxMemory: number,
  mend = MEND,
): Analysis {
  const stored = columnIndices.length;
  const work = `the sparse Cholesky factor of order ${size}`;
  requireMemory(work, 150 * size + 44 * stored, maxMemory, mend);
  return withScope((scope) => {
    const { kernels } = scope;
    const [order, place, parent, counts, owner] = [0, 1, 2, 3, 4].map(() => scope.integers(size));
    const [starts, neighbours, spare] = [size + 1, 2 * stored, 2 * size].map((length) =>
      scope.integers(length),
    );
    kernels.symmetricGraph(
      starts.pointer,
      neighbours.pointer,
      size,
      rowStarts.pointer,
      columnIndices.pointer,
      spare.pointer,
    );
    withScope((inner) => {
      const edges = starts.view()[size];
      const disposable = inner.integers(edges).set(neighbours.part(0, edges).view());
      kernels.minimumDegree(
        order.pointer,
        size,
        starts.pointer,
        disposable.pointer,
        inner.workspace(kernels.minimumDegreeWorkspaceBytes(size, edges)),
      );
    });
    const graph = [size, starts.pointer, neighbours.pointer] as const;
    kernels.analyseOrder(
      order.pointer,
      place.pointer,
      parent.pointer,
      counts.pointer,
      ...graph,
      spare.pointer,
    );

    const supernodes = scope.integers(RECORD_LENGTH * size);
    const supernodeCount = kernels.findSupernodes(
      supernodes.pointer,
      owner.pointer,
      size,
      parent.pointer,
      counts.pointer,
      spare.pointer,
    );
    const tree = [supernodes.pointer, supernodeCount, owner.pointer, parent.pointer] as const;
    const sizes = scope.uninitialized(5);
    kernels.layOutSupernodes(sizes.pointer, ...tree, spare.pointer);
    const [valueCount, rowCount, updateRoom, entries, mostRowsBelow] = sizes.view();
    // The values are held twice: in the core, and by the factor that is returned.
    requireMemory(
      work,
      16 * valueCount + 8 * (updateRoom + rowCount) + 64 * size + 20 * stored,
      Math.min(maxMemory, 0x200000000),
      mend,
    );

    const [rows, targets] = [scope.integers(rowCount), scope.integers(stored)];
    kernels.listRows(rows.pointer, ...tree, ...graph, order.pointer, place.pointer, spare.pointer);
    kernels.mapEntries(
      targets.pointer,
      size,
      rowStarts.pointer,
      columnIndices.pointer,
      place.pointer,
      supernodes.pointer,
      owner.pointer,
      rows.pointer,
    );
    const records = supernodes.part(0, RECORD_LENGTH * supernodeCount);
    return {
      size,
      order: order.copy(),
      supernodes: records.copy(),
      supernodeCount,
      rows: rows.copy(),
      targets: targets.copy(),
      valueCount,
      updateRoom,
      entries,
      mostRowsBelow,
    };
  });
}
