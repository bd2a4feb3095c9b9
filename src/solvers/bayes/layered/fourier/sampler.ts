// The preconditioned Crank–Nicolson sampler (see assembly/layered/chain.ts). Every chain starts at the mode.
import type { CoreArray, Scope } from '../../../../../bindings/scope.js';
import { invalidInput } from '../../../../common/errors.js';
import { entriesOf } from '../../../../numerics/linalg/core/transfer.js';
import type { RandomStream } from '../../../../numerics/random/stream.js';
import { copy, sum } from '../../../../numerics/vector.js';
import type { Sampler, Stretch } from '../../posterior/chain.js';
import { fingerprintOf } from '../../posterior/saved.js';
import { CoreRecord } from './basis.js';
import type { FourierFit } from './fit.js';
import type { NonlinearFit } from './nonlinear.js';

const [LAYERS, FIELD, STAY] = [0, 1, 2];
/** Of the moves of the hyperlayers and of the field. A state starts with them. */
const FIRST_STEP_SIZES = [0.1, 0.5];
/** The arithmetic of one stretch, as a multiple of the order cubed. */
const STRETCH_WORK = 1e8;

export class LayeredSampler implements Sampler {
  readonly name = 'pcn';
  readonly usualDraws = 6000;
  readonly signature: number[];
  readonly stateLength: number;
  readonly size: number;
  /** After the field's values come its coefficients (their conditional mean, if linear), and the last hyperlayer's. */
  readonly columns: number;
  readonly stepsAtOnce: number;
  private readonly chain: number;
  private readonly field: CoreArray;
  private readonly proposedField: CoreArray;
  /** The state that the chain's factors belong to. */
  private entered?: CoreArray;

  constructor(
    private readonly scope: Scope,
    private readonly fit: FourierFit,
    private readonly nonlinear?: NonlinearFit,
  ) {
    const { stack, output, centred, constants, white } = fit;
    const { size } = stack.basis;
    [this.size, this.columns, this.stateLength] = [
      output.count,
      output.count + 2 * size,
      FIRST_STEP_SIZES.length + white.length + size,
    ];
    this.stepsAtOnce = Math.min(200, Math.ceil(STRETCH_WORK / (size * size * size)));
    const trace = sum(entriesOf(scope, stack.gram.diagonal().clone(scope)));
    const layers = stack.layers.flatMap(({ rate, std }) => [rate, std]);
    // Without its level, which may dwarf the rest.
    const mode = fingerprintOf(output.apply(stack.mean, scope.uninitialized(output.count)));
    this.signature = [
      size,
      this.size,
      nonlinear ? 1 : 0,
      centred.size,
      trace,
      constants.noise,
      ...layers,
      mode,
    ];

    [this.field, this.proposedField] = [scope.zeros(size), scope.zeros(size)];
    const conditionals = [0, 1].map(
      () =>
        new CoreRecord(
          scope,
          [0],
          [size * size, size, size].map((length) => scope.zeros(length).pointer),
        ),
    );
    const arrays = [
      ...conditionals,
      scope.zeros(white.length + size),
      this.field,
      this.proposedField,
      scope.zeros(this.columns),
    ];
    const words = [
      stack.record.pointer,
      nonlinear ? 1 : 0,
      ...arrays.map(({ pointer }) => pointer),
      output.count,
      output.pointer,
    ];
    this.chain = new CoreRecord(scope, [centred.level, 0], words).pointer;
  }

  start(state: CoreArray): void {
    copy(state.set(FIRST_STEP_SIZES).part(FIRST_STEP_SIZES.length, this.fit.white.length), this.fit.white);
  }

  advance({ state, random, record, first, steps }: Stretch): number {
    const { kernels } = this.scope;
    this.enter(state);
    if (!this.nonlinear)
      return kernels.advanceLayeredChain(this.chain, state.pointer, random.state, record, first, steps);
    let accepted = 0;
    for (let step = 1; step <= steps; step++) {
      const adaptation = record ? 0 : first + step;
      const hasFieldMoved = this.move(state, FIELD, random, adaptation);
      if (this.fit.stack.depth > 0 ? this.move(state, LAYERS, random, adaptation) : hasFieldMoved) accepted++;
      kernels.recordLayeredDraw(this.chain, random.state, record);
    }
    return accepted;
  }

  estimateAt(state: CoreArray): Float64Array {
    this.enter(state);
    return this.fit.valuesOf(this.field);
  }

  residualAt(state: CoreArray): number {
    this.enter(state);
    return this.fit.residualOf(this.field);
  }

  /** Returns whether it was accepted. */
  private move(state: CoreArray, move: number, random?: RandomStream, adaptation = 0): boolean {
    const { kernels } = this.scope;
    const chain = [this.chain, state.pointer, random?.state ?? 0, move] as const;
    const potential = kernels.proposeLayeredMove(...chain)
      ? (this.nonlinear?.potentialOf(this.proposedField) ?? 0)
      : Infinity;
    if (move === STAY && potential === Infinity)
      throw invalidInput(
        'the chain stands where the posterior is zero: options.resume is damaged, or model is not finite at the mode',
      );
    return kernels.decideLayeredMove(...chain, potential, adaptation) !== 0;
  }

  private enter(state: CoreArray): void {
    if (state !== this.entered) this.move(state, STAY);
    this.entered = state;
  }
}
