// The noise of each row of a fit, given or estimated, and the weights that follow.
import { rounded, type Warning } from '../../common/errors.js';
import { log, pow } from '../../numerics/elementary.js';
import type { Numbers, Ridge } from './ridge.js';

/** Rows in comparable units. Those of one kind of reading make a channel. */
export interface Table extends Numbers {
  channels: number[];
  /** Standard deviations: 0 for an exact row, and NaN where it is not known. */
  noise: Float64Array;
  /** 1 for each row that has no reading. */
  missing: Uint8Array;
}

/** An estimate needs this many degrees of freedom. */
const LEAST_FREEDOM = 3;
/** A misfit that implies this many times the noise given, and is not chance, contradicts it. */
const UNDERSTATED = 2;

/** The mean leverage from which a fit interpolates. */
const INTERPOLATED = 0.75;

/** To a power of √2, so that like data get the same weights and can share a factorisation. */
const snapped = (ratio: number): number => pow(2, Math.round((2 * log(ratio)) / Math.LN2) / 2);

export class NoiseModel {
  /** Of each channel whose noise is not given: its level, relative to `unit`. */
  private levels = new Map<number, number>();
  private unit: number;
  /** What the given noise of a channel has been multiplied by. */
  private readonly excess = new Map<number, number>();
  private readonly given: number;
  private hasScale: boolean;

  /** No row counts more than `mostWeight` times the noisiest. */
  constructor(
    private readonly table: Table,
    private readonly mostWeight: number,
  ) {
    this.given = table.noise.reduce(
      (most, level, row) => (level > most && !table.missing[row] ? level : most),
      0,
    );
    const energies = table.re.map((re, row) => re * re + (table.im?.[row] ?? 0) * (table.im?.[row] ?? 0));
    const sizes = this.rootRatios(
      energies,
      energies.map(() => 1),
      1,
      (row) => Number.isNaN(table.noise[row]),
    );
    this.hasScale = sizes.size === 0 && this.given > 0;
    // Before the first fit each channel is taken to have the same relative noise. One of zeros counts as the largest.
    const largest = Math.max(0, ...sizes.values());
    this.unit = this.given || largest || 1;
    for (const [channel, size] of sizes)
      this.levels.set(channel, snapped(this.given || size < 1e-6 * largest || !size ? 1 : size / largest));
  }

  /** Each row's weight, and the noise of a row of weight 1 if that is known. */
  weigh(): { weights: Float64Array; noise: number | undefined } {
    const { noise, missing, channels } = this.table;
    const levels = noise.map((level, row) =>
      Number.isNaN(level)
        ? (this.levels.get(channels[row]) ?? 1)
        : (level / this.unit) * (this.excess.get(channels[row]) ?? 1),
    );
    const most = levels.reduce(
      (largest, level, row) => (missing[row] ? largest : Math.max(largest, level)),
      0,
    );
    return {
      weights: levels.map((level, row) =>
        missing[row] ? 0 : most === 0 ? 1 : Math.min(most / level, this.mostWeight),
      ),
      noise: this.hasScale ? most * this.unit : undefined,
    };
  }

  /** Learns from a fit. Returns whether another is needed. */
  update(fit: Ridge): boolean {
    const { noise, channels } = this.table;
    const { weights } = fit.factors;
    const { squares, leverages } = fit.residuals();
    const freedoms = leverages.map((leverage) => 1 - leverage);
    const misfits = squares.map((square, row) => square / (weights[row] * weights[row]));
    const found = this.rootRatios(misfits, freedoms, LEAST_FREEDOM, (row) => Number.isNaN(noise[row]));
    const before = this.weigh();
    const largest = Math.max(0, ...found.values());
    if (largest > 0) {
      const unit = this.given || largest;
      // A channel with too few readings to tell keeps its weight.
      const kept = [...this.levels.keys()].map((channel): [number, number] => [
        channel,
        fit.noise / weights[channels.findIndex((own, row) => own === channel && weights[row] > 0)],
      ]);
      this.levels = new Map(
        [...kept, ...found].map(([channel, level]) => [channel, snapped(Math.max(level / unit, 1e-30))]),
      );
      this.unit = unit;
    }
    this.hasScale ||= largest > 0 || this.given > 0;
    const relative = squares.map((square) => square / (fit.noise * fit.noise));
    for (const [channel, ratio] of before.noise === undefined
      ? []
      : this.rootRatios(relative, freedoms, 2 * LEAST_FREEDOM, (row) => noise[row] > 0))
      if (ratio > UNDERSTATED) this.excess.set(channel, (this.excess.get(channel) ?? 1) * snapped(ratio));
    const after = this.weigh();
    const change = (after.noise ?? 1) / (before.noise ?? (after.noise === undefined ? 1 : 0));
    return (
      !(Math.abs(change - 1) < 0.2) ||
      after.weights.some((weight, row) => Math.abs(weight - weights[row]) > 0.45 * weights[row])
    );
  }

  /** The channels with a given noise whose readings a fit all but passes through. */
  interpolated(fit: Ridge): Set<number> {
    const { leverages } = fit.residuals();
    const roots = this.rootRatios(
      leverages,
      leverages.map(() => 1),
      4 * LEAST_FREEDOM,
      (row) => this.table.noise[row] > 0,
    );
    return new Set([...roots].flatMap(([channel, root]) => (root * root > INTERPOLATED ? channel : [])));
  }

  /** Whether the noise that was estimated for any of these channels is far above that of a table, which is then noted. */
  contradicts({ noise }: Table, channels: Set<number>): boolean {
    const given = this.rootRatios(
      noise.map((level) => level * level),
      noise.map(() => 1),
      1,
      (row) => noise[row] > 0,
    );
    for (const channel of channels) {
      const ratio = ((this.levels.get(channel) ?? 0) * this.unit) / (given.get(channel) ?? Infinity);
      if (ratio > UNDERSTATED) this.excess.set(channel, ratio);
    }
    return this.excess.size > 0;
  }

  warnings(channels: readonly { name: string }[]): Warning[] {
    return [...this.excess].map(([channel, ratio]) => ({
      code: 'NOISE_MISMATCH',
      message: `${channels[channel].name} is missed by about ${rounded(ratio)} times its noise, which was raised to match; check the noise, the positions and the signs`,
    }));
  }

  /** For each channel, the root of one sum over another, across the rows that count. */
  private rootRatios(
    above: Float64Array,
    below: Float64Array,
    least: number,
    counts: (row: number) => boolean,
  ): Map<number, number> {
    const sums = new Map<number, [number, number]>();
    this.table.channels.forEach((channel, row) => {
      if (this.table.missing[row] || !counts(row)) return;
      const [first, second] = sums.get(channel) ?? [0, 0];
      sums.set(channel, [first + above[row], second + below[row]]);
    });
    return new Map(
      [...sums]
        .filter(([, [, second]]) => second >= least)
        .map(([channel, [first, second]]) => [channel, Math.sqrt(first / second)]),
    );
  }
}
