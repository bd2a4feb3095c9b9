// Runs the contests at the size that it is sent, and posts each outcome. The page ends it to stop.
import { relativeError } from 'wellposed';
import { contestsAt, type Runner } from './contests.js';

export interface Outcome {
  task: string;
  peer: string;
  /** Median times of a call, in milliseconds. */
  ours: number;
  theirs: number;
  /** Between the two answers, relative to their size. */
  difference: number;
  /** How many contests are still to come. */
  left: number;
}

/** Browsers blur their clocks, so a sample repeats the call for at least this long. */
const SAMPLE_MS = 25;
const ROUNDS = 5;
/** After the third round, a contest that has taken this long ends. */
const PATIENCE_MS = 2000;

function sample(run: Runner): number {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    run();
    const elapsed = performance.now() - start;
    if (elapsed >= SAMPLE_MS) return elapsed / calls;
  }
}

const median = (values: number[]): number =>
  values.toSorted((first, second) => first - second)[values.length >> 1];

addEventListener('message', ({ data: size }: MessageEvent<number>) => {
  contestsAt(size).forEach(({ task, peer, ours, theirs }, index, all) => {
    const start = performance.now();
    const difference = relativeError(Float64Array.from(ours()()), Float64Array.from(theirs()()));
    const rounds: number[][] = [];
    while (rounds.length < (performance.now() - start < PATIENCE_MS ? ROUNDS : 3))
      rounds.push([ours, theirs].map(sample));
    const [own, other] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
    postMessage({
      task,
      peer,
      ours: own,
      theirs: other,
      difference,
      left: all.length - index - 1,
    } satisfies Outcome);
  });
});
