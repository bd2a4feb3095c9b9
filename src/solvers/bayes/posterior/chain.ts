// Runs any sampler's chains: the burn-in, the record, the diagnostics, and saving and resuming.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { checkInteger } from '../../../common/checks.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { HistoryEntry, Interruption, StopReason } from '../../../common/solver.js';
import { ALONE, exchange, type Team } from '../../../common/team.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { capacityFor, FEWEST_DRAWS, recordLength, Records } from './records.js';
import type { PosteriorRequest } from './request.js';
import { readSaved, signatureOf } from './saved.js';
import type { ChainOptions, ChainReport, Posterior, SavedChains } from './types.js';

type SavedChain = SavedChains['chains'][number];

export const CHAIN_OPTIONS = ['draws', 'burnIn', 'chains', 'resume'];

/** Chains have mixed within this split R-hat, and from this effective size. */
const [MIXED_R_HAT, MIXED_SIZE] = [1.1, 20];
const MOST_CHAINS = 1024;

/** A run of steps, all within the burn-in or all after it. */
export interface Stretch {
  /** All that the chain remembers. Its bits afterwards must not depend on how the steps are cut into stretches. */
  state: CoreArray;
  random: RandomStream;
  /** For the kernel `recordDraw`, after every step. It is 0 during the burn-in, when a sampler may adapt. */
  record: number;
  /** The count of steps before these. */
  first: number;
  steps: number;
}

export interface Sampler {
  /** Stored with its chains. */
  name: string;
  /** Sizes, and sums of positive terms, that tell this problem and these options from others. */
  signature: number[];
  stateLength: number;
  /** The count of unknowns, and of all the numbers in a draw, which starts with the unknowns. */
  size: number;
  columns: number;
  usualDraws: number;
  /** The steps of one iteration: some milliseconds' worth. */
  stepsAtOnce: number;
  start(state: CoreArray, random: RandomStream): void;
  /** Returns how many proposals were accepted. */
  advance(stretch: Stretch): number;
  /** The unknowns at a state, and their relative misfit. */
  estimateAt(state: CoreArray): Float64Array;
  residualAt(state: CoreArray): number;
}

export interface ChainOutcome {
  posterior: Posterior & { chain: ChainReport };
  /** For the columns after the unknowns. */
  records: Records;
  moments: ReturnType<Records['moments']>;
  stopReason: StopReason;
  warnings: Warning[];
}

interface ChainSettings extends ChainOptions {
  seed: number;
  /** What the sampler has left. */
  maxMemory: number;
  team?: Team;
}

/** When interrupted before it has a few draws, it saves the chains and then takes those draws. */
export function* runChains(
  scope: Scope,
  sampler: Sampler,
  request: PosteriorRequest,
  settings: ChainSettings,
): Steps<Float64Array, HistoryEntry, ChainOutcome> {
  const { size, columns } = sampler;
  const signature = signatureOf(sampler);
  const resumed = settings.resume === undefined ? undefined : readSaved(settings.resume, sampler, signature);
  const draws = checkInteger('options.draws', settings.draws ?? sampler.usualDraws, FEWEST_DRAWS);
  const burnIn = checkInteger(
    'options.burnIn',
    settings.burnIn ?? resumed?.burnIn ?? Math.ceil(draws / 3),
    0,
  );
  const count = checkInteger(
    'options.chains',
    settings.chains ?? resumed?.chains.length ?? 1,
    1,
    MOST_CHAINS,
  );
  if (resumed && (burnIn !== resumed.burnIn || count !== resumed.chains.length))
    throw invalidInput(
      `options.resume has ${resumed.chains.length} chains with a burn-in of ${resumed.burnIn}; leave out options.chains and options.burnIn`,
    );
  const capacity = resumed?.capacity ?? capacityFor(columns, request.samples);
  const bytes = request.bytes + 8 * count * (sampler.stateLength + 1.5 * recordLength(columns, capacity));
  requireMemory(
    `the record of ${count} chains of ${size} unknowns`,
    bytes,
    settings.maxMemory,
    'raise maxMemory, or ask for fewer chains or samples',
  );

  const records = new Records(scope, count, columns, capacity);
  const chains = Array.from({ length: count }, (_, index) => ({
    index,
    state: scope.zeros(sampler.stateLength),
    random: new RandomStream(scope, settings.seed + index),
    accepted: 0,
  }));
  const restore = ({ accepted, random, state, record }: SavedChain, index: number): void => {
    chains[index].state.set(state);
    records.of(index).set(record);
    Object.assign(chains[index], { accepted, random: new RandomStream(scope, random) });
  };
  const { team = ALONE } = settings;
  const own = chains.filter(({ index }) => Math.floor((index * team.members) / count) === team.member);
  if (resumed) resumed.chains.forEach(restore);
  else for (const { state, random } of own) sampler.start(state, random);

  let done = resumed?.steps ?? 0;
  const advance = (some: typeof chains, steps: number, isRecorded: boolean): void => {
    for (const chain of some) {
      const record = isRecorded ? records.of(chain.index).pointer : 0;
      const accepted = sampler.advance({
        state: chain.state,
        random: chain.random,
        record,
        first: done,
        steps,
      });
      if (isRecorded) chain.accepted += accepted;
    }
    done += steps;
  };
  const iterate = (): void =>
    advance(
      own,
      Math.min(sampler.stepsAtOnce, (done < burnIn ? burnIn : burnIn + draws) - done),
      done >= burnIn,
    );
  let interruption: Interruption | undefined;
  while (done < burnIn + draws && !interruption) {
    iterate();
    const [{ state }] = own;
    const estimate = (): Float64Array =>
      records.draws < FEWEST_DRAWS
        ? sampler.estimateAt(state)
        : records.moments(own.length).mean.slice(0, size);
    interruption = yield { entry: { residual: sampler.residualAt(state) }, estimate };
  }
  // Members hear of a stop at different steps.
  const furthest = Math.max(...(yield* exchange(team, done)));
  while (done < furthest) iterate();
  const isComplete = done >= burnIn + draws;
  const ownSaved = own.map(({ index, accepted, random, state }) => ({
    accepted,
    random: random.save(),
    state: state.copy(),
    record: records.save(index),
  }));
  const savedChains = (yield* exchange(team, ownSaved, 'last')).flat();
  if (team.members > 1) savedChains.forEach(restore);
  const saved = {
    version: 1 as const,
    sampler: sampler.name,
    signature,
    burnIn,
    steps: done,
    chains: savedChains,
  };
  if (records.draws < FEWEST_DRAWS) advance(chains, FEWEST_DRAWS - records.draws, true);

  const moments = records.moments();
  const chain = {
    draws: count * records.draws,
    acceptance: chains.reduce((sum, { accepted }) => sum + accepted, 0) / count / records.draws,
    effectiveSize: moments.effectiveSize.subarray(0, size).reduce((least, own) => Math.min(least, own)),
    splitRHat: moments.splitRHat.subarray(0, size).reduce((most, own) => Math.max(most, own)),
    saved,
  };
  const posterior = {
    ...records.posterior(moments.mean.slice(0, size), moments.std.slice(0, size), request),
    chain,
  };
  const warnings = warningsOf(chain, request.samples - (posterior.samples?.rows ?? 0));
  const stopReason = !isComplete && interruption ? interruption : hasMixed(chain) ? 'tolerance' : 'stalled';
  return { posterior, records, moments, stopReason, warnings };
}

const hasMixed = ({ splitRHat, effectiveSize }: ChainReport): boolean =>
  splitRHat <= MIXED_R_HAT && effectiveSize >= MIXED_SIZE;

function warningsOf(chain: ChainReport, samplesShort: number): Warning[] {
  const warnings: Warning[] = [];
  if (!hasMixed(chain)) {
    const message = `the split R-hat is up to ${rounded(chain.splitRHat)} and the effective sample size down to ${rounded(chain.effectiveSize)}, so the bands are rough; resume with more draws`;
    warnings.push({ code: 'POOR_MIXING', message });
  }
  if (samplesShort > 0)
    warnings.push({
      code: 'FEW_SAMPLES',
      message: `the chains kept ${samplesShort} draws fewer than options.samples asks for; run them anew with more draws`,
    });
  return warnings;
}
